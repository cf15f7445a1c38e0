package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.TimeRule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the time rule of each step. The first step after a jump is divided into backward Euler
 * steps, which damp oscillations (Rannacher smoothing).
 */
final class Integrator {
  private static final int DAMPING_STAGES = 6;
  private static final double DAMPING_SHARE = 0.1;

  /**
   * After two Euler steps, the rate that the theta method starts from is no longer affected by a
   * jump in the data.
   */
  private static final int THETA_STAGES = 2;

  private final Stage.Method method;
  private final double theta;
  private final boolean mayDivide;
  private final boolean adaptive;
  private IntegratorState.RuleHistory ruleHistory = IntegratorState.RuleHistory.START;

  /** Unless it {@code mayDivide} a step, it starts with a plain Euler step. */
  Integrator(Stage.Method method, double theta, boolean mayDivide, boolean adaptive) {
    this.method = method;
    this.theta = theta;
    this.mayDivide = mayDivide;
    this.adaptive = adaptive;
  }

  int order() {
    return method == Stage.Method.EULER || method == Stage.Method.EXPLICIT ? 1 : 2;
  }

  /** The most that one step may be longer than the one before; BDF2 is unstable beyond 2.4. */
  double growthLimit() {
    return method == Stage.Method.BDF2 ? 2 : 3;
  }

  /** The intervals that make up the next step. */
  List<Interval> intervals(Interval step) {
    if (ruleHistory.stepsSinceStart() == 0 && mayDivide && order() == 2) {
      return damped(step, DAMPING_STAGES, 0.5);
    }
    if (ruleHistory.stepsSinceStart() == 0 && mayDivide && theta < 1) {
      return damped(step, THETA_STAGES, theta);
    }
    if (ruleHistory.stepsSinceStart() == 0 && mayDivide && adaptive) {
      // Three points are the fewest that show the error of Euler's rule.
      return IntStream.range(0, 3)
          .mapToObj(i -> step.part(i / 3.0, (i + 1) / 3.0, rule()))
          .toList();
    }
    return List.of(step.part(0, 1, rule()));
  }

  void accepted(TimeRule rule, boolean rings) {
    int inARow = rule.equals(TimeRule.TRAPEZOID) ? ruleHistory.trapezoidsInARow() + 1 : 0;
    // The counts are capped, since only the first few steps differ.
    ruleHistory =
        new IntegratorState.RuleHistory(
            Math.min(ruleHistory.stepsSinceStart() + 1, 9),
            Math.min(inARow, 9),
            rings && inARow >= 2);
  }

  IntegratorState.RuleHistory ruleHistory() {
    return ruleHistory;
  }

  void continueFrom(IntegratorState.RuleHistory earlier) {
    ruleHistory = earlier;
  }

  private TimeRule rule() {
    if (method == Stage.Method.EXPLICIT) {
      return TimeRule.EXPLICIT;
    }
    if (ruleHistory.stepsSinceStart() == 0) {
      return TimeRule.EULER;
    }
    if (method == Stage.Method.EULER) {
      return TimeRule.oneStep(theta);
    }
    int settled = ruleHistory.stepsSinceStart() - (mayDivide ? 1 : 0);
    if (settled == 0) {
      // BDF2 would build on the damping stages, which are of first order.
      return TimeRule.TRAPEZOID;
    }
    // The trapezoid rule does not damp an error in the last rate, which the start and any kink in
    // the data leave. Pressures and heat flows would then alternate for ever. One BDF2 step stops
    // that, since it has the same order and does not use that rate.
    return method == Stage.Method.BDF2 || settled == 1 || ruleHistory.oscillating()
        ? TimeRule.BDF2
        : TimeRule.TRAPEZOID;
  }

  /**
   * Short Euler stages damp what the trapezoid rule would leave ringing. The rest of the step then
   * has the weight that gives the whole step the leading error of the theta method, so for 0.5 even
   * the first step is of second order.
   */
  private static List<Interval> damped(Interval step, int count, double theta) {
    List<Interval> stages = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      stages.add(step.part(i * DAMPING_SHARE, (i + 1) * DAMPING_SHARE, TimeRule.EULER));
    }
    double covered = count * DAMPING_SHARE;
    double eulerError = covered * DAMPING_SHARE / 2;
    stages.add(
        step.part(
            covered,
            1,
            TimeRule.oneStep(0.5 + (theta - 0.5 - eulerError) / ((1 - covered) * (1 - covered)))));
    return stages;
  }
}
