package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.algebra.Vectors;

/**
 * Checks a Krylov method's answer. The residual that the method reports comes from a recurrence,
 * and is weighted by a first estimate of the solution; on a nearly singular matrix both mislead.
 */
public final class LinearResidual {
  /** A solve whose true relative residual is above this has failed. */
  private static final double UNSOLVED = 0.5;

  /**
   * An estimate this many times larger than the solution shows that the preconditioner is unstable.
   */
  private static final double BLOWN_UP = 1e5;

  private LinearResidual() {}

  /** Whether the weights that came from an estimate can be trusted for the solution. */
  public static boolean isConsistent(double[] estimate, double[] solution) {
    double estimated = Vectors.dot(estimate, estimate);
    double found = Vectors.dot(solution, solution);
    return Double.isFinite(estimated + found) && estimated <= BLOWN_UP * BLOWN_UP * found;
  }

  /** Whether the solution reduces the true residual. */
  public static boolean isReduced(
      Operator matrix, double[] rightHandSide, double[] weights, double[] solution) {
    double[] residual = Vectors.minus(rightHandSide, matrix.times(solution));
    return Vectors.dot(residual, residual, weights)
        <= UNSOLVED * UNSOLVED * Vectors.dot(rightHandSide, rightHandSide, weights);
  }
}
