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
import java.util.function.BiPredicate;

/**
 * Groups subsystems into turns. Joint turns are kept, so that stages share their factorisations.
 */
public final class SolveOrder {
  private final CoupledSystem system;
  private final Map<Grouping, MonolithicSolve> joint = new HashMap<>();
  private final Set<CoupledSystem.Handle> heardFrom = new HashSet<>();

  private record Grouping(List<CoupledSystem.Handle> subsystems, Stage.JacobianForm form) {}

  public SolveOrder(CoupledSystem system) {
    this.system = system;
  }

  /** Says whether every subsystem has been solved before, as it has when a run goes on. */
  public void reset(boolean solved) {
    heardFrom.clear();
    if (solved) {
      heardFrom.addAll(system.subsystems());
    }
  }

  /**
   * As the stage orders them; else as written, but with a turn that only feeds another before it.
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
            joint.computeIfAbsent(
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
   * Whether a turn's fields have no starting values, and this is the first time that that is asked.
   */
  boolean isUnheardOf(PartitionedSolve solve) {
    return solve instanceof PartitionedSolve.Single single
        && single.subsystem().descriptor().role() != SubsystemDescriptor.Role.SOLVED
        && heardFrom.add(single.subsystem());
  }

  /** The subsystems that one shares a Newton iteration with; none if it solves by itself. */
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
      return able;
    }
    List<CoupledSystem.Handle> joined =
        reach(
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

  /** The turns whose results reach one, itself included. */
  private static List<PartitionedSolve> upstream(
      PartitionedSolve solve, List<PartitionedSolve> among) {
    return reach(
        solve,
        among,
        (other, reader) -> CouplingIteration.wires(other, reader).findAny().isPresent());
  }

  private static <T> List<T> reach(T start, List<T> among, BiPredicate<T, T> feeds) {
    List<T> reached = new ArrayList<>(List.of(start));
    for (int i = 0; i < reached.size(); i++) {
      T reader = reached.get(i);
      reached.addAll(
          among.stream()
              .filter(other -> !reached.contains(other) && feeds.test(other, reader))
              .toList());
    }
    return reached;
  }
}
