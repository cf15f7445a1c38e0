package dev.quartet.fem.internal.space;

/**
 * A function of a field that is evaluated at the nodes and then interpolated like the field (the
 * group finite-element formulation).
 */
public interface NodalLaw {
  double apply(double value);

  double slopeAt(double value);
}
