package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import java.util.HashMap;
import java.util.Map;

/**
 * The time interval of one implicit solve. The equations hold at its end.
 *
 * @param duration the step in the time derivative. It is {@code end - start}, except in
 *     pseudo-time, when the clock stands still
 * @param parameters the values of those that a continuation varies
 * @param load the parameter of a load ramp: at 0 the starting state is the solution, and 1 is the
 *     real problem
 */
public record Interval(
    double start,
    double end,
    double duration,
    TimeRule rule,
    Map<Scalar, Double> parameters,
    double load) {
  /** The Courant number at which a Jacobian is midway between Picard's and Newton's. */
  private static final double HALF_PICARD = 1000;

  public static Interval steady(double time, Map<Scalar, Double> parameters) {
    return new Interval(time, time, 0, TimeRule.STEADY, Map.copyOf(parameters), 1);
  }

  public Interval between(double from, double to, double length, TimeRule otherRule) {
    return new Interval(from, to, length, otherRule, parameters, load);
  }

  /** The part between two fractions of this interval. */
  public Interval part(double from, double to, TimeRule otherRule) {
    return between(
        start + from * (end - start),
        to == 1 ? end : start + to * (end - start),
        (to - from) * duration,
        otherRule);
  }

  public Interval inPseudoTime(double length) {
    return between(end, end, length, TimeRule.EULER);
  }

  public Interval forPicard() {
    return with(Scalar.PICARD, 1);
  }

  /**
   * For a Jacobian with a local pseudo-time step. With short steps it is nearly Picard's matrix.
   */
  public Interval atCourantNumber(double courant) {
    return with(Scalar.INVERSE_COURANT, 1 / courant)
        .with(Scalar.PICARD, 1 / (1 + courant / HALF_PICARD));
  }

  /** Without the terms that have an active set. */
  public Interval withoutActiveSet() {
    return with(Scalar.SMOOTH, 1);
  }

  public boolean isWithoutActiveSet() {
    return parameters.containsKey(Scalar.SMOOTH);
  }

  private Interval with(Scalar scalar, double value) {
    Map<Scalar, Double> more = new HashMap<>(parameters);
    more.put(scalar, value);
    return new Interval(start, end, duration, rule, Map.copyOf(more), load);
  }

  public Interval underLoad(double share) {
    return new Interval(start, end, duration, rule, parameters, share);
  }

  /** The instant at the end of this interval, after it has been accepted. */
  public Interval settled() {
    return between(end, end, 0, TimeRule.SETTLED);
  }

  public boolean passesTime() {
    return end > start;
  }
}
