package dev.quartet.numerics.internal.nonlinear;

/**
 * The watchdog technique, a non-monotone line search. Near a solution, full Newton steps are taken
 * although the line search would shorten them, as long as the correction reaches a new minimum
 * every few iterations.
 */
final class Watchdog {
  /** A correction below this multiple of a field's scale is near the solution. */
  private static final double NEAR = 1;

  /** The number of iterations that may pass without a new minimum. */
  private static final int PATIENCE = 6;

  /** The most such steps in one solve, so that it always ends. */
  private static final int LIMIT = 60;

  private double latest;
  private double lowest = Double.POSITIVE_INFINITY;
  private int sinceLowest;
  private int allowed;

  /** Notes the relative size of an iteration's correction. */
  void observe(double change) {
    latest = change;
    sinceLowest = change < lowest ? 0 : sinceLowest + 1;
    lowest = Math.min(lowest, change);
  }

  /** Whether the latest correction may be taken whole. If so, it is counted. */
  boolean allowsFullStep() {
    boolean allows = latest < NEAR && sinceLowest <= PATIENCE && allowed < LIMIT;
    allowed += allows ? 1 : 0;
    return allows;
  }

  int stepsAllowed() {
    return allowed;
  }
}
