package dev.quartet.numerics.internal.nonlinear;

/**
 * The damping factor of Newton's line search: the fraction of the Newton step that is tried. It
 * follows Deuflhard's error-oriented damping strategy.
 */
final class Damping {
  /** An iteration starts from this multiple of the last factor, so that full steps soon return. */
  private static final double GROWTH = 4;

  /** The search fails below this factor if the caller cannot make the problem easier. */
  private static final double SMALLEST_IF_PATIENT = 2e-3;

  /** Otherwise it fails early, since a shorter time step is cheaper than many damped steps. */
  private static final double SMALLEST_IF_QUICK = 0.05;

  /** The divisor after a residual that is not finite, which gives no estimate of a good factor. */
  private static final double UNDEFINED_REDUCTION = 4;

  /** A step must achieve this fraction of the decrease that the linear model predicts. */
  private static final double SUFFICIENT_DECREASE = 0.25;

  /** A rejected factor is divided by at least this, so that the search ends after few trials. */
  private static final double LEAST_REDUCTION = 2;

  /** It is divided by at most this, since the quadratic model is poor far from the iterate. */
  private static final double GREATEST_REDUCTION = 10;

  private final double smallest;
  private double factor = 1;

  Damping(boolean patient) {
    smallest = patient ? SMALLEST_IF_PATIENT : SMALLEST_IF_QUICK;
  }

  double factor() {
    return factor;
  }

  boolean isFullStep() {
    return factor == 1;
  }

  boolean isTooSmall() {
    return factor < smallest;
  }

  void beginIteration() {
    factor = Math.min(1, GROWTH * factor);
  }

  void reset() {
    factor = 1;
  }

  /**
   * The restricted monotonicity test, on the length of the next correction over that of the step.
   */
  boolean accepts(double contraction) {
    return contraction <= 1 - SUFFICIENT_DECREASE * factor;
  }

  void reduceAfterUndefinedResidual() {
    factor /= UNDEFINED_REDUCTION;
  }

  /**
   * Chooses the factor that is best for a quadratic model of the equations along the step.
   *
   * @param deviation the distance of the next correction from its linear prediction, which measures
   *     the curvature
   */
  void reduce(double stepLength, double deviation) {
    double best = factor * factor * stepLength / (2 * deviation);
    double lowest = factor / GREATEST_REDUCTION;
    factor = best > lowest ? Math.min(best, factor / LEAST_REDUCTION) : lowest;
  }
}
