package dev.quartet.numerics.internal.solve;

/** Equations R(x) = 0, as many as there are unknowns. */
public interface NonlinearSystem {
  double[] residual(double[] unknowns);

  /** Good until the next call. */
  Tangent linearise(double[] unknowns);
}
