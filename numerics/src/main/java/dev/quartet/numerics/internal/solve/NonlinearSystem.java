package dev.quartet.numerics.internal.solve;

/** Equations R(x) = 0, as many as there are unknowns. */
public interface NonlinearSystem {
  double[] residual(double[] unknowns);

  /** See {@link Kinks#confine}. */
  default boolean confine(double[] from, double[] to) {
    return false;
  }

  /** Good until the next call. */
  Tangent linearise(double[] unknowns);
}
