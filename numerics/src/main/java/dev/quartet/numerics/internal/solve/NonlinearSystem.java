package dev.quartet.numerics.internal.solve;

import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;

/** Equations R(x) = 0, as many as there are unknowns. */
public interface NonlinearSystem {
  /**
   * The derivative of the residual at some state.
   *
   * @param noise for each segment, see {@link Roundoff}
   */
  record Linearisation(SparseMatrix jacobian, Doubles noise) {}

  double[] residual(double[] unknowns);

  Linearisation linearise(double[] unknowns);
}
