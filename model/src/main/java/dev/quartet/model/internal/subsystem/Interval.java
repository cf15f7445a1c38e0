package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import java.util.HashMap;
import java.util.Map;

/**
 * One implicit solve. The equations hold at its end.
 *
 * @param duration what changes are divided by: the time passed, except in pseudo-time, when the
 *     clock stands
 * @param parameters the values of those that a continuation varies
 * @param load from 0, at which the state at the start is the solution, to 1, the real problem
 */
public record Interval(
    double start,
    double end,
    double duration,
    TimeRule rule,
    Map<Scalar, Double> parameters,
    double load) {
  public static Interval steady(double time, Map<Scalar, Double> parameters) {
    return new Interval(time, time, 0, TimeRule.STEADY, Map.copyOf(parameters), 1);
  }

  public Interval between(double from, double to, double length, TimeRule otherRule) {
    return new Interval(from, to, length, otherRule, parameters, load);
  }

  /** The stretch between two shares of the way through this interval. */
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
    return with(Scalar.PICARD);
  }

  /** Without the terms that have an active set. */
  public Interval smooth() {
    return with(Scalar.SMOOTH);
  }

  public boolean isSmooth() {
    return parameters.containsKey(Scalar.SMOOTH);
  }

  private Interval with(Scalar flag) {
    Map<Scalar, Double> more = new HashMap<>(parameters);
    more.put(flag, 1.0);
    return new Interval(start, end, duration, rule, Map.copyOf(more), load);
  }

  public Interval underLoad(double share) {
    return new Interval(start, end, duration, rule, parameters, share);
  }

  /** The end of this interval, once it has been passed. */
  public Interval settled() {
    return between(end, end, 0, TimeRule.SETTLED);
  }

  public boolean passesTime() {
    return end > start;
  }
}
