package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.setup.Stage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Groups subsystems into turns. Joint turns are kept, so that stages share their factorisations.
 */
public final class Turns {
  private final Network network;
  private final Map<List<Network.Station>, JointTurn> joint = new HashMap<>();

  public Turns(Network network) {
    this.network = network;
  }

  /** In the order written, except that a turn which only feeds another goes before it. */
  List<Turn> inOrder(List<Network.Station> stations, Stage stage, boolean steady) {
    List<Network.Station> together =
        stations.stream()
            .filter(
                station ->
                    stage.scheme() == Stage.Scheme.FULLY_COUPLED
                        && (steady || station.blueprint().substeps() == 1))
            .toList();
    List<Turn> waiting = new ArrayList<>();
    for (Network.Station station : stations) {
      if (!together.contains(station)) {
        waiting.add(new Turn.Solo(network, station));
      } else if (station.equals(together.get(0))) {
        waiting.add(joint.computeIfAbsent(together, key -> new JointTurn(network, together)));
      }
    }
    List<Turn> order = new ArrayList<>();
    while (!waiting.isEmpty()) {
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
    return order;
  }

  /** The turns whose results reach one, itself included. */
  private static List<Turn> upstream(Turn turn, List<Turn> among) {
    List<Turn> reached = new ArrayList<>(List.of(turn));
    for (int i = 0; i < reached.size(); i++) {
      Turn reader = reached.get(i);
      reached.addAll(
          among.stream()
              .filter(
                  other ->
                      !reached.contains(other) && Sweep.wires(other, reader).findAny().isPresent())
              .toList());
    }
    return reached;
  }
}
