package dev.quartet.fem.internal.space;

/** A function of a field that is taken at the nodes, and interpolated as the field is. */
public interface NodalLaw {
  double apply(double value);

  double slopeAt(double value);
}
