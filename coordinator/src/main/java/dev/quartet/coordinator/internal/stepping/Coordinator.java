package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.coordinator.internal.scheme.Turns;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Takes a case through its stages. It knows subsystems only as peers, so it needs no actors. */
public final class Coordinator {
  /** On the way through a continuation, a rough answer is as good a start as a fine one. */
  private static final double WAYPOINT_TOLERANCE = 0.05;

  private final Case plan;
  private final Network network;
  private final Turns turns;
  private final Ledger ledger;
  private final Solution solution;
  private final Map<Scalar, Double> parameters;

  public Coordinator(Case plan, List<Peer> peers, Workers workers, RunObserver observer) {
    this.plan = plan;
    network = new Network(peers, workers);
    turns = new Turns(network);
    ledger = new Ledger(plan, network, observer);
    solution = network.emptySolution();
    parameters = new HashMap<>(plan.parameters());
  }

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void run() {
    start(plan.stages().get(0));
    for (int i = 0; i < plan.stages().size(); i++) {
      Stage stage = plan.stages().get(i);
      ledger.beginStage(i);
      if (stage.time().isPresent()) {
        new Transient(
                stage, network, Scheme.of(stage, network, network.stations(), false, turns), ledger)
            .run(now(), solution);
      } else {
        steady(stage);
      }
    }
  }

  /** How far it has got, whether or not it failed. */
  public Summary summary() {
    return ledger.summary();
  }

  private Interval now() {
    return Interval.steady(ledger.time(), parameters);
  }

  private void start(Stage first) {
    first
        .continuation()
        .ifPresent(
            continuation -> parameters.put(continuation.parameter(), continuation.values().get(0)));
    boolean steady = first.time().isEmpty();
    Iterator<Doubles> initial =
        network.askAll(station -> new Command.Initialise(now(), steady)).iterator();
    network
        .stations()
        .forEach(station -> initial.next().copyTo(solution.values(), station.offset()));
    if (network.stations().stream().anyMatch(station -> !station.blueprint().derived().isEmpty())) {
      network.advance(now(), solution);
      network.derive(network.stations(), now(), solution.values(), solution);
    }
    if (!steady) {
      // What has no time derivative has no initial value either: it follows from the rest.
      List<Network.Station> instant =
          network.stations().stream()
              .filter(station -> station.blueprint().evolving().isEmpty())
              .toList();
      if (!instant.isEmpty()) {
        steadySolver(first, instant).solve(now(), solution, first.tolerance());
      }
      network.advance(now(), solution);
      ledger.acceptStart(now());
    }
  }

  private Steady steadySolver(Stage stage, List<Network.Station> stations) {
    boolean mayGiveWay =
        stage.scheme() != Stage.Scheme.FULLY_COUPLED
            && stage.sweeps().mayGiveWay()
            && stations.stream().filter(station -> station.blueprint().linearises()).count() > 1;
    Supplier<Scheme> coupled =
        () -> Scheme.of(stage.fullyCoupled(), network, stations, true, turns);
    return new Steady(
        network,
        Scheme.of(stage, network, stations, true, turns),
        Optional.of(coupled).filter(scheme -> mayGiveWay),
        ledger);
  }

  private void steady(Stage stage) {
    Steady steady = steadySolver(stage, network.stations());
    stage
        .continuation()
        .ifPresentOrElse(
            continuation -> {
              List<Double> values = continuation.values();
              for (int i = 0; i < values.size(); i++) {
                parameters.put(continuation.parameter(), values.get(i));
                ledger.attempting((double) i / values.size(), 0);
                ledger.note(continuation.parameter().name() + " = " + Numbers.brief(values.get(i)));
                steady.solve(
                    now(),
                    solution,
                    i + 1 < values.size()
                        ? Math.max(WAYPOINT_TOLERANCE, stage.tolerance())
                        : stage.tolerance());
              }
            },
            () -> steady.solve(now(), solution, stage.tolerance()));
    network.advance(now(), solution);
    ledger.accept(now(), true, true);
  }
}
