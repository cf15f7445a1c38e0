package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a transient stage carries from one step to the next.
 *
 * @param start the time at which the stage began
 * @param steps taken in the stage
 * @param fixedStep as the case had it, to tell whether a restart has changed it; 0 if it adapts
 * @param history newest first
 * @param acceleratorState present if the scheme learns from step to step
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
    Optional<Scheme.AcceleratorState> acceleratorState) {

  /** What decides the rule of the next step. */
  public record RuleHistory(int stepsSinceStart, int trapezoidsInARow, boolean ringing) {
    static final RuleHistory START = new RuleHistory(0, 0, false);
  }

  /** An earlier solution. */
  public record Point(double time, Doubles values) {}

  /**
   * What errors are measured against.
   *
   * @param travels the furthest that each field has been from the start
   */
  public record Scales(Doubles start, Map<String, Double> travels) {}
}
