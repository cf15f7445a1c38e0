package dev.quartet.model.internal.run;

import java.util.Map;

/**
 * How far a run got.
 *
 * @param monitors their values at the last accepted step
 */
public record Summary(
    double time,
    long steps,
    long rejectedSteps,
    long couplingIterations,
    Map<String, Double> monitors,
    Map<String, Effort> subsystems) {
  /** The size of a subsystem, and the time that its actor has worked. */
  public record Effort(int unknowns, double seconds, Map<String, Double> figures) {}
}
