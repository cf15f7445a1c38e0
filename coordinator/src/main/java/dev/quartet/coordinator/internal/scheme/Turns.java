package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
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
public final class Turns {
  private final Network network;
  private final Map<Grouping, JointTurn> joint = new HashMap<>();
  private final Set<Network.Station> heardFrom = new HashSet<>();

  private record Grouping(List<Network.Station> stations, Stage.JacobianForm form) {}

  public Turns(Network network) {
    this.network = network;
  }

  /** Says whether every subsystem has been solved before, as it has when a run goes on. */
  public void reset(boolean solved) {
    heardFrom.clear();
    if (solved) {
      heardFrom.addAll(network.stations());
    }
  }

  /**
   * As the stage orders them; else as written, but with a turn that only feeds another before it.
   */
  List<Turn> inOrder(List<Network.Station> stations, Stage stage, boolean steady) {
    List<String> stated = stage.sweeps().order();
    List<Network.Station> sorted =
        stations.stream()
            .sorted(Comparator.comparingInt(station -> stated.indexOf(station.name())))
            .toList();
    List<Turn> waiting = new ArrayList<>();
    for (Network.Station station : sorted) {
      List<Network.Station> group = group(station, stations, stage.scheme(), steady);
      if (group.isEmpty()) {
        waiting.add(new Turn.Solo(network, station));
      } else if (waiting.stream().noneMatch(turn -> turn.stations().contains(station))) {
        waiting.add(
            joint.computeIfAbsent(
                new Grouping(group, stage.jacobian()),
                key -> new JointTurn(network, group, key.form)));
      }
    }
    List<Turn> order = new ArrayList<>();
    while (stated.isEmpty() && !waiting.isEmpty()) {
      Turn next =
          waiting.stream()
              .filter(
                  turn ->
                      upstream(turn, waiting).stream()
                          .allMatch(other -> upstream(other, waiting).contains(turn)))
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
  boolean isUnheardOf(Turn turn) {
    return turn instanceof Turn.Solo solo
        && solo.station().blueprint().role() != Blueprint.Role.SOLVED
        && heardFrom.add(solo.station());
  }

  /** The subsystems that one shares a Newton iteration with; none if it solves by itself. */
  private static List<Network.Station> group(
      Network.Station station,
      List<Network.Station> stations,
      Stage.Scheme scheme,
      boolean steady) {
    List<Network.Station> able =
        stations.stream()
            .filter(
                other ->
                    other.blueprint().linearises() && (steady || other.blueprint().substeps() == 1))
            .toList();
    if (!able.contains(station)
        || scheme == Stage.Scheme.ITERATED
        || (scheme == Stage.Scheme.STAGGERED && steady)) {
      return List.of();
    }
    if (scheme == Stage.Scheme.FULLY_COUPLED) {
      return able;
    }
    List<Network.Station> joined =
        reach(
            station,
            able,
            (other, reader) ->
                reader.blueprint().inputs().stream()
                    .anyMatch(
                        input ->
                            input.tie() == Input.Tie.RIGID
                                && input.provider().equals(other.name())));
    return joined.size() == 1 ? List.of() : able.stream().filter(joined::contains).toList();
  }

  /** The turns whose results reach one, itself included. */
  private static List<Turn> upstream(Turn turn, List<Turn> among) {
    return reach(turn, among, (other, reader) -> Sweep.wires(other, reader).findAny().isPresent());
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
