package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;

/** A Jacobian that can be solved with, wherever its entries are. */
public interface Tangent {
  /** What a caller wants of a solve, judged from a first estimate of its solution. */
  interface Accuracy {
    /** The size of each unknown, by which the equations are weighed against each other. */
    double[] scales(double[] estimate);

    /** The share of the residual that may remain. */
    double tolerance(double[] estimate);
  }

  /** The matrix itself. */
  Operator operator();

  /** For each segment, see {@link Roundoff}. */
  Doubles noise();

  /** Throws {@link SingularMatrix} or {@link SolveFailure} if there is no solution to be had. */
  double[] solve(double[] rightHandSide, Accuracy accuracy);

  /** Whether a small residual may hide a large error, as it can after iterating. */
  default boolean isApproximate() {
    return false;
  }

  /** Whether its tolerance holds for the error too, and not only for the residual. */
  default boolean boundsError() {
    return false;
  }

  /** A rough solution, after at least one solve. The right-hand side must not change. */
  double[] estimate(double[] rightHandSide);
}
