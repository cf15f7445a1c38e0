package dev.quartet.cli.internal;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Estimates a run's memory roughly, from the asymptotic fill of nested dissection on compact
 * meshes.
 */
final class MemoryEstimate {
  private static final double RUNTIME = 150e6;

  private MemoryEstimate() {}

  static double bytes(Case plan) {
    boolean factorised =
        plan.stages().stream()
            .anyMatch(stage -> stage.linear().method() == LinearSolverOptions.Method.DIRECT);
    boolean iterated =
        plan.stages().stream().noneMatch(stage -> stage.linear().equals(LinearSolverOptions.AUTO));
    boolean joint =
        plan.stages().stream().anyMatch(stage -> stage.scheme() == Stage.Scheme.FULLY_COUPLED);
    Map<Object, List<SubsystemDescriptor>> groups =
        plan.descriptors().stream()
            .collect(
                Collectors.groupingBy(
                    descriptor -> joint ? descriptor.domain().mesh() : descriptor.name()));
    return RUNTIME
        + groups.values().stream()
            .mapToDouble(
                group ->
                    solvedTogether(
                        group,
                        !factorised
                            && (iterated || LinearSolver.prefersIterating(unknowns(group)))))
            .sum();
  }

  private static UnknownLayout unknowns(List<SubsystemDescriptor> group) {
    return new UnknownLayout(
        group.stream().flatMap(descriptor -> descriptor.segments().stream()).toList(),
        unknown -> -1,
        group.get(0).forSolvers().dimension());
  }

  private static double solvedTogether(List<SubsystemDescriptor> group, boolean iterated) {
    Mesh mesh = group.get(0).domain().mesh();
    double unknowns = group.stream().mapToInt(SubsystemDescriptor::unknowns).sum();
    double perNode = Math.max(1, unknowns / mesh.nodeCount());
    double nodes = unknowns / perNode;
    double matrix = unknowns * perNode * (mesh.dimension() == 2 ? 8 : 27) * mesh.type(0).order();
    double factors =
        perNode
            * perNode
            * (mesh.dimension() == 2
                ? 6 * nodes * Math.log(nodes) / Math.log(2)
                : 16 * Math.pow(nodes, 4.0 / 3));
    return 50 * matrix + (iterated ? 0 : 12 * factors) + 200 * unknowns;
  }
}
