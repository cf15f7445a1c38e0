package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.List;
import java.util.Map;

/**
 * What the time integrator carries from one step to the next.
 *
 * @param start the time at which the stage began
 * @param steps the number taken in the stage
 * @param fixedStep the case's step, to detect that a restart has changed it; 0 if steps adapt
 * @param jumps how many steps in a row were accepted at a jump in the data
 * @param history the last solutions, newest first
 * @param acceleratorStates one for each loop that is accelerated
 */
public record IntegratorState(
    double start,
    long steps,
    double fixedStep,
    double nextStep,
    int jumps,
    RuleHistory ruleHistory,
    List<Point> history,
    Scales scales,
    List<Scheme.AcceleratorState> acceleratorStates) {

  /** The counts that decide which time rule the next step uses. */
  public record RuleHistory(int stepsSinceStart, int trapezoidsInARow, boolean oscillating) {
    static final RuleHistory START = new RuleHistory(0, 0, false);
  }

  /** An earlier solution. */
  public record Point(double time, Doubles values) {}

  /**
   * The scales of the error control.
   *
   * @param excursions each field's largest distance from its initial value
   */
  public record Scales(Doubles start, Map<String, Double> excursions) {}

  /** With no history but the last solution, so that the next step is a damped first step. */
  IntegratorState restarted() {
    return new IntegratorState(
        start,
        steps,
        fixedStep,
        nextStep,
        jumps,
        RuleHistory.START,
        history.subList(0, 1),
        scales,
        acceleratorStates);
  }
}
