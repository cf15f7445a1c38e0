package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;

/** A Jacobian together with a way to solve with it. Its entries may be local or in other actors. */
public interface Tangent {
  /** The accuracy that a caller needs, as a function of a first estimate of the solution. */
  interface Accuracy {
    /** The scale of each unknown, from which the equations are weighted. */
    double[] scales(double[] estimate);

    /** The relative residual that may remain. */
    double tolerance(double[] estimate);
  }

  /** The matrix itself. */
  Operator operator();

  /** The roundoff level of each segment; see {@link Roundoff}. */
  Doubles noise();

  /**
   * Solves with the Jacobian. Throws {@link SingularMatrix} or {@link SolveFailure} if that fails.
   */
  double[] solve(double[] rightHandSide, Accuracy accuracy);

  /** Whether a small residual may hide a large error, as it can with an iterative solver. */
  default boolean isApproximate() {
    return false;
  }

  /** Whether the tolerance bounds the error too, and not only the residual. */
  default boolean boundsError() {
    return false;
  }

  /**
   * Applies the preconditioner, which gives an approximate solution. It needs an earlier solve. The
   * result is cached, so the right-hand side must not be modified.
   */
  double[] estimate(double[] rightHandSide);
}
