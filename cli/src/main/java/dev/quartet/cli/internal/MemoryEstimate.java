package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.scheme.FieldGraph;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.SolverCosts;
import java.util.List;

/**
 * Estimates the peak memory of a run, from the sizes of its matrices and of the solvers that it
 * will choose. The constants are fitted to the cases in docs/performance.md.
 */
final class MemoryEstimate {
  /** Java itself, with the space for short-lived objects. */
  private static final double RUNTIME = 190e6;

  /** For each entry of a matrix: its value and column, and where assembly puts it. */
  private static final double ASSEMBLED = 18;

  /** The copy that a solver gets, if the matrix has columns for other subsystems' fields. */
  private static final double GATHERED = 12;

  /** The previous matrix of a nonlinear problem, or the constant matrices of a transient one. */
  private static final double EARLIER = 12;

  /** For each unknown: vectors, and the mesh with its topology. */
  private static final double PER_UNKNOWN = 250;

  /**
   * For each entry, the discarded matrices of a flow or a transient, which stay while there is
   * room.
   */
  private static final double UNCOLLECTED = 100;

  private MemoryEstimate() {}

  static double bytes(Case plan) {
    List<SubsystemDescriptor> solved =
        plan.descriptors().stream().filter(SubsystemDescriptor::linearises).toList();
    return RUNTIME
        + plan.stages().stream()
            .mapToDouble(
                stage ->
                    groups(solved, stage).stream()
                        .mapToDouble(group -> solvedTogether(group, stage))
                        .sum())
            .max()
            .orElse(0);
  }

  private static List<List<SubsystemDescriptor>> groups(
      List<SubsystemDescriptor> solved, Stage stage) {
    return stage.scheme() == Stage.Scheme.FULLY_COUPLED
            && stage.jacobian() == Stage.JacobianForm.GATHERED
        ? FieldGraph.componentsOf(solved)
        : solved.stream().map(List::of).toList();
  }

  private static double solvedTogether(List<SubsystemDescriptor> group, Stage stage) {
    UnknownLayout unknowns =
        UnknownLayout.joined(group.stream().map(SubsystemDescriptor::forSolvers).toList());
    SolverCosts costs = new SolverCosts(unknowns);
    boolean iterates =
        stage.linear().equals(LinearSolverOptions.AUTO)
            ? costs.prefersIterating()
            : stage.linear().method() != LinearSolverOptions.Method.DIRECT;
    boolean hasInputs = group.stream().anyMatch(descriptor -> !descriptor.inputs().isEmpty());
    boolean varies =
        stage.time().isPresent()
            || group.stream().anyMatch(descriptor -> !descriptor.traits().linear());
    // A flow on linear elements was measured not to need room for a second matrix.
    boolean keepsEarlier = varies && unknowns.equalOrderFlow().isEmpty();
    double live =
        costs.matrixEntries()
                * (ASSEMBLED + (hasInputs ? GATHERED : 0) + (keepsEarlier ? EARLIER : 0))
            + (iterates ? costs.iterativeBytes() : costs.directBytes())
            + PER_UNKNOWN * unknowns.count();
    double room = Math.max(0, Runtime.getRuntime().totalMemory() - live);
    return live
        + (unknowns.hasPressure() || stage.time().isPresent()
            ? Math.min(room, UNCOLLECTED * costs.matrixEntries())
            : 0);
  }
}
