package dev.quartet.numerics.internal.solve;

import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Optional;
import java.util.function.UnaryOperator;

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

  /** The part of the derivative that the Jacobian leaves out, being dense, if there is one. */
  default Optional<UnaryOperator<double[]>> unassembled() {
    return Optional.empty();
  }
}
