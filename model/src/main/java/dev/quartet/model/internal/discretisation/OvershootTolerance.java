package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.model.internal.value.Limit;

/**
 * Decides whether the argument of a table or root has left its range because the discrete solution
 * overshoots, or because the solution really does. Beyond its range, such a function keeps its last
 * value.
 */
final class OvershootTolerance {
  /** Any discretisation may overshoot by this share of the range that the argument has covered. */
  private static final double SMALL = 0.05;

  /** A front is unresolved if one cell spans this share of the argument's range. */
  private static final double UNRESOLVED = 0.4;

  /**
   * A restarted run does not know the earlier range, so it allows this many times the excursion
   * that it starts with.
   */
  private static final double INHERITED = 2;

  private final Limit limit;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;
  private double inherited;

  OvershootTolerance(Limit limit) {
    this.limit = limit;
  }

  /** Notes values that the argument has had. */
  void note(Samples.Range range) {
    if (Double.isFinite(range.min() + range.max())) {
      least = Math.min(least, range.min());
      most = Math.max(most, range.max());
    }
  }

  /** Notes values that an earlier run accepted. */
  void inherit(Samples.Range range) {
    double excursion = Math.max(excursion(range.min()), excursion(range.max()));
    inherited = Double.isFinite(excursion) ? Math.max(inherited, excursion) : inherited;
  }

  boolean isSmall(double value) {
    return excursion(value) <= Math.max(SMALL * (most - least), INHERITED * inherited);
  }

  /**
   * Whether an extreme value is an oscillation ahead of a front that the mesh does not resolve. In
   * that case most of the body is just within the limit, and the front moves away from it.
   */
  boolean isRipple(double value, Samples.Range range, Samples.Profile profile) {
    double front = Math.abs((value < limit.low() ? range.max() : range.min()) - profile.mean());
    double toLimit = Math.abs((value < limit.low() ? limit.low() : limit.high()) - profile.mean());
    return limit.allows(profile.mean())
        && profile.steepest() >= UNRESOLVED * (range.max() - range.min())
        && excursion(value) <= profile.steepest()
        && Math.max(excursion(value), toLimit) <= front;
  }

  private double excursion(double value) {
    return Math.max(0, Math.max(limit.low() - value, value - limit.high()));
  }
}
