package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * The directed graph of some subsystems, with an edge from each provider to each subsystem whose
 * equations read one of its fields. A field that only monitors and results read makes no edge.
 */
public final class FieldGraph {
  private final List<CoupledSystem.Handle> subsystems;

  /** The subsystems that each one depends on, directly or not, and itself. */
  private final Map<CoupledSystem.Handle, List<CoupledSystem.Handle>> upstream = new HashMap<>();

  public FieldGraph(List<CoupledSystem.Handle> subsystems) {
    this.subsystems = subsystems;
    subsystems.forEach(
        subsystem -> upstream.put(subsystem, reach(subsystem, subsystems, FieldGraph::feeds)));
  }

  /** Whether a subsystem is the reader, or one that the reader depends on, directly or not. */
  public boolean reaches(CoupledSystem.Handle subsystem, CoupledSystem.Handle reader) {
    return requireNonNull(upstream.get(reader)).contains(subsystem);
  }

  /** Whether any two of the subsystems depend on each other. */
  public boolean hasLoop() {
    return subsystems.stream().anyMatch(subsystem -> componentOf(subsystem).size() > 1);
  }

  /** The strongly connected component of a subsystem, in the order of the case. */
  List<CoupledSystem.Handle> componentOf(CoupledSystem.Handle subsystem) {
    return subsystems.stream()
        .filter(other -> reaches(other, subsystem) && reaches(subsystem, other))
        .toList();
  }

  /**
   * The strongly connected components in topological order. The stage's {@code order} decides
   * between components that do not depend on each other. With {@code parallel}, all whose providers
   * have been solved are given as one, so that they are solved at the same time.
   */
  public List<List<CoupledSystem.Handle>> components(Stage stage) {
    List<String> stated = stage.coupling().order();
    boolean parallel = stage.coupling().parallel();
    List<CoupledSystem.Handle> waiting = new ArrayList<>(subsystems);
    waiting.sort(Comparator.comparingInt(subsystem -> stated.indexOf(subsystem.name())));
    List<List<CoupledSystem.Handle>> components = new ArrayList<>();
    while (!waiting.isEmpty()) {
      List<CoupledSystem.Handle> ready =
          waiting.stream()
              .filter(
                  reader ->
                      waiting.stream()
                          .allMatch(other -> !reaches(other, reader) || reaches(reader, other)))
              .toList();
      List<CoupledSystem.Handle> next =
          parallel
              ? subsystems.stream().filter(ready::contains).toList()
              : componentOf(ready.get(0));
      waiting.removeAll(next);
      components.add(next);
    }
    return components;
  }

  /** The strongly connected components of subsystems that have not been started, in no order. */
  public static List<List<SubsystemDescriptor>> componentsOf(List<SubsystemDescriptor> all) {
    return all.stream()
        .map(
            one ->
                all.stream()
                    .filter(
                        other ->
                            reach(one, all, FieldGraph::provides).contains(other)
                                && reach(other, all, FieldGraph::provides).contains(one))
                    .toList())
        .distinct()
        .toList();
  }

  private static boolean feeds(CoupledSystem.Handle provider, CoupledSystem.Handle reader) {
    return provides(provider.descriptor(), reader.descriptor());
  }

  private static boolean provides(SubsystemDescriptor provider, SubsystemDescriptor reader) {
    return reader.inputs().stream()
        .anyMatch(input -> input.coupled() && input.provider().equals(provider.name()));
  }

  /** The vertices from which a path leads to {@code start}, and itself. */
  static <T> List<T> reach(T start, List<T> among, BiPredicate<T, T> feeds) {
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
