package dev.quartet.model.internal.run;

import java.util.Map;
import java.util.Optional;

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
  /** The size of a subsystem, the time that its actor has worked, and where if not here. */
  public record Effort(
      int unknowns, double seconds, Optional<String> node, Map<String, Double> figures) {}
}
