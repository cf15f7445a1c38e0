package dev.quartet.model.internal.run;

import dev.quartet.model.internal.subsystem.Budget;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The outcome of a run, complete or not.
 *
 * @param seconds the wall-clock time from the first solve on
 * @param stoppedBy the key that ended the last stage early, if one did
 * @param monitors their values at the last accepted step
 * @param warnings those about the case, then those about its solutions
 * @param solverFallbacks a line for each subsystem and linear solver that failed and was replaced
 */
public record Summary(
    double time,
    double seconds,
    long steps,
    long rejectedSteps,
    long couplingIterations,
    long linearIterations,
    Optional<String> stoppedBy,
    Map<String, Double> monitors,
    Map<String, SubsystemSummary> subsystems,
    List<String> warnings,
    List<String> solverFallbacks) {
  /** The size of a subsystem, the time that its actor has worked, and its node if it had one. */
  public record SubsystemSummary(
      int unknowns,
      double seconds,
      Optional<String> node,
      Map<String, Double> figures,
      List<Budget> budgets) {}
}
