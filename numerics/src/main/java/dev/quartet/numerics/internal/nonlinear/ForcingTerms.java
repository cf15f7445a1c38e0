package dev.quartet.numerics.internal.nonlinear;

/**
 * The forcing terms of the inexact Newton method: the relative residual that each linear solve may
 * leave. {@code size} is the estimated correction relative to the fields' scales, and {@code
 * tolerance} is that of the nonlinear solve.
 */
final class ForcingTerms {
  /** Used after inexact corrections have made the line search fail. */
  static final double TIGHT = 1e-8;

  /** One correct digit, which is enough to compare the lengths of two corrections. */
  private static final double LOOSEST = 0.1;

  /** Two correct digits, for a correction that is applied or that may end the solve. */
  private static final double RELIABLE = 1e-2;

  /** With a loose nonlinear tolerance, this fraction of it is reliable enough. */
  private static final double RELIABLE_FRACTION = 0.4;

  /** A correction within this multiple of the tolerance may end the solve. */
  private static final double NEAR_TOLERANCE = 10;

  /**
   * The linear error is kept to this fraction of the tolerance, or of Newton's own quadratic error.
   */
  private static final double ERROR_FRACTION = 0.1;

  private ForcingTerms() {}

  /** For a linear problem, which one solve must bring within the tolerance. */
  static double forLinearProblem(double size, double tolerance) {
    return Math.min(LOOSEST, tolerance / size);
  }

  /**
   * For a Newton step: tight enough for quadratic convergence, but no tighter than the tolerance
   * needs.
   */
  static double forStep(double size, double tolerance) {
    return Math.min(
        reliable(tolerance), Math.max(ERROR_FRACTION * tolerance / size, ERROR_FRACTION * size));
  }

  /** For the correction at a trial point of the line search, with the Jacobian of the step. */
  static double forSimplifiedCorrection(double size, double tolerance) {
    return size <= NEAR_TOLERANCE * tolerance ? reliable(tolerance) : LOOSEST;
  }

  private static double reliable(double tolerance) {
    return Math.min(LOOSEST, Math.max(RELIABLE, RELIABLE_FRACTION * tolerance));
  }
}
