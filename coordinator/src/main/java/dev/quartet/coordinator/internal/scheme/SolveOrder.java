package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Groups subsystems into partitioned solves, and orders those. Monolithic solves are kept, so that
 * stages share their factorisations.
 */
public final class SolveOrder {
  private final CoupledSystem system;
  private final Map<Grouping, MonolithicSolve> monolithic = new HashMap<>();
  private final Set<CoupledSystem.Handle> solvedBefore = new HashSet<>();

  private record Grouping(List<CoupledSystem.Handle> subsystems, Stage.JacobianForm form) {}

  public SolveOrder(CoupledSystem system) {
    this.system = system;
  }

  /** {@code solved} says whether every subsystem has been solved before, as at a restart. */
  public void reset(boolean solved) {
    solvedBefore.clear();
    if (solved) {
      solvedBefore.addAll(system.subsystems());
    }
  }

  /**
   * In the order that the stage gives. Without one, in the order of the case, but with providers
   * before the solves that depend on them one way.
   */
  List<PartitionedSolve> inOrder(
      List<CoupledSystem.Handle> subsystems, Stage stage, boolean steady) {
    List<String> stated = stage.coupling().order();
    List<CoupledSystem.Handle> sorted =
        subsystems.stream()
            .sorted(Comparator.comparingInt(subsystem -> stated.indexOf(subsystem.name())))
            .toList();
    List<PartitionedSolve> waiting = new ArrayList<>();
    for (CoupledSystem.Handle subsystem : sorted) {
      List<CoupledSystem.Handle> group = group(subsystem, subsystems, stage.scheme(), steady);
      if (group.isEmpty()) {
        waiting.add(new PartitionedSolve.Single(system, subsystem));
      } else if (waiting.stream().noneMatch(solve -> solve.subsystems().contains(subsystem))) {
        waiting.add(
            monolithic.computeIfAbsent(
                new Grouping(group, stage.jacobian()),
                key -> new MonolithicSolve(system, group, key.form)));
      }
    }
    List<PartitionedSolve> order = new ArrayList<>();
    while (stated.isEmpty() && !waiting.isEmpty()) {
      PartitionedSolve next =
          waiting.stream()
              .filter(
                  solve ->
                      upstream(solve, waiting).stream()
                          .allMatch(other -> upstream(other, waiting).contains(solve)))
              .findFirst()
              .orElseThrow();
      waiting.remove(next);
      order.add(next);
    }
    return stated.isEmpty() ? order : waiting;
  }

  /**
   * Whether a solve's fields have no initial values and it has not run yet. True at most once for
   * each solve.
   */
  boolean needsFirstSolve(PartitionedSolve solve) {
    return solve instanceof PartitionedSolve.Single single
        && single.subsystem().descriptor().role() != SubsystemDescriptor.Role.SOLVED
        && solvedBefore.add(single.subsystem());
  }

  /** The subsystems that share one Newton iteration with this one. Empty if it is solved alone. */
  private static List<CoupledSystem.Handle> group(
      CoupledSystem.Handle subsystem,
      List<CoupledSystem.Handle> subsystems,
      Stage.Scheme scheme,
      boolean steady) {
    List<CoupledSystem.Handle> able =
        subsystems.stream()
            .filter(
                other ->
                    other.descriptor().linearises()
                        && (steady || other.descriptor().substeps() == 1))
            .toList();
    if (!able.contains(subsystem)
        || scheme == Stage.Scheme.ITERATED
        || (scheme == Stage.Scheme.STAGGERED && steady)) {
      return List.of();
    }
    if (scheme == Stage.Scheme.FULLY_COUPLED) {
      return new FieldGraph(able).componentOf(subsystem);
    }
    List<CoupledSystem.Handle> joined =
        FieldGraph.reach(
            subsystem,
            able,
            (other, reader) ->
                reader.descriptor().inputs().stream()
                    .anyMatch(
                        input ->
                            input.strength() == Input.Strength.RIGID
                                && input.provider().equals(other.name())));
    return joined.size() == 1 ? List.of() : able.stream().filter(joined::contains).toList();
  }

  /** The solves that this one depends on, directly or not, and itself. */
  private static List<PartitionedSolve> upstream(
      PartitionedSolve solve, List<PartitionedSolve> among) {
    return FieldGraph.reach(
        solve,
        among,
        (other, reader) -> CouplingIteration.connections(other, reader).findAny().isPresent());
  }
}
