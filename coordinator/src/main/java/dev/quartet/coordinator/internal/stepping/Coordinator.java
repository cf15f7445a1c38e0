package dev.quartet.coordinator.internal.stepping;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.Saved;
import dev.quartet.coordinator.internal.peer.Setback;
import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.coordinator.internal.scheme.Turns;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Takes a case through its stages. It knows subsystems only as peers, so it needs no actors. */
public final class Coordinator {
  /** On the way through a continuation, a rough answer is as good a start as a fine one. */
  private static final double WAYPOINT_TOLERANCE = 0.25;

  /** Of a solve that only gives a coupled one its start. */
  private static final double START_TOLERANCE = 1e-2;

  /** Setbacks with no step between them, after which the run stops trying. */
  private static final int SETBACK_LIMIT = 8;

  private final Case plan;
  private final Keeper keeper;
  private final RunObserver observer;
  private final Network network;
  private final Turns turns;
  private final Ledger ledger;
  private final Solution solution;
  private final Map<Scalar, Double> parameters = new HashMap<>();

  /** It goes on from what the keeper holds, if anything. */
  public Coordinator(
      Case plan, List<Peer> peers, Workers workers, RunObserver observer, Keeper keeper) {
    this.plan = plan;
    this.keeper = keeper;
    this.observer = observer;
    network = new Network(peers, workers);
    turns = new Turns(network);
    ledger = new Ledger(plan, network, observer, keeper);
    solution = network.emptySolution();
  }

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void run() {
    boolean atCheckpoint = true;
    long furthest = -1;
    for (int setbacks = 0; ; ) {
      try {
        runFromHeld(atCheckpoint);
        return;
      } catch (RunFailure failure) {
        // A run that was complete stays so, whoever fails to turn up to hear that.
        if (failure.kind() != RunFailure.Kind.PARTICIPANT
            || keeper.held().filter(this::isComplete).isEmpty()) {
          throw failure;
        }
        return;
      } catch (Setback setback) {
        long reached = keeper.held().map(held -> held.tally().steps()).orElse(0L);
        setbacks = reached > furthest ? 1 : setbacks + 1;
        furthest = Math.max(furthest, reached);
        if (setbacks > SETBACK_LIMIT) {
          throw new RunFailure(
              RunFailure.Kind.PARTICIPANT,
              setback.reason()
                  + ", and "
                  + setbacks
                  + " such setbacks in a row have kept the run from getting past step "
                  + furthest
                  + "; look at that machine's messages and memory");
        }
        atCheckpoint = setback.toCheckpoint();
        if (atCheckpoint) {
          keeper.returnToCheckpoint();
        }
        observer.alerted(
            setback.reason()
                + "; going back to "
                + keeper.held().map(held -> "step " + held.tally().steps()).orElse("the start"));
      }
    }
  }

  private boolean isComplete(Snapshot held) {
    int stage = held.standing().stage();
    return stage + 1 == plan.stages().size()
        && plan.stages()
            .get(stage)
            .time()
            .map(time -> time.end() == held.tally().time())
            .orElse(held.standing().solved());
  }

  private void runFromHeld(boolean atCheckpoint) {
    ledger.returnToHeld();
    network.stations().stream()
        .map(station -> station.peer().attend())
        .toList()
        .forEach(Runnable::run);
    parameters.putAll(plan.parameters());
    Optional<Snapshot> held = keeper.held();
    turns.reset(held.isPresent());
    held.ifPresentOrElse(
        snapshot -> restore(snapshot, atCheckpoint), () -> start(plan.stages().get(0)));
    Snapshot.Standing from = held.map(Snapshot::standing).orElse(Snapshot.Standing.startOf(0));
    for (int i = from.stage(); i < plan.stages().size(); i++) {
      Stage stage = plan.stages().get(i);
      Snapshot.Standing standing = i == from.stage() ? from : Snapshot.Standing.startOf(i);
      ledger.beginStage(i);
      if (stage.time().isPresent()) {
        Scheme scheme = Scheme.of(stage, network, network.stations(), false, turns);
        new Transient(stage, network, scheme, ledger, solution, standing.march(), parameters).run();
        if (ledger.isRunStopped()) {
          return;
        }
      } else if (!standing.solved()) {
        steady(stage, standing.waypoints());
      }
    }
  }

  private void restore(Snapshot snapshot, boolean atCheckpoint) {
    parameters.replaceAll(snapshot.parameters()::getOrDefault);
    snapshot.values().copyTo(solution.values(), 0);
    snapshot.noise().copyTo(solution.noise(), 0);
    Iterator<Saved> saved = snapshot.subsystems().iterator();
    network.askAll(
        station ->
            new Command.Restore(
                snapshot.tally().steps(), snapshot.tally().time(), atCheckpoint, saved.next()));
  }

  /** How far it has got, whether or not it failed. */
  public Summary summary() {
    return ledger.summary();
  }

  private Interval now() {
    return Interval.steady(ledger.time(), parameters);
  }

  private void start(Stage first) {
    solution.set(network.emptySolution());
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
              .filter(
                  station ->
                      station.blueprint().evolving().isEmpty()
                          || station.blueprint().traits().has(SolverHint.SOLVED_AT_START))
              .toList();
      if (!instant.isEmpty()) {
        steadySolver(first, instant).solve(now(), solution, first.goal(first.tolerance()));
      }
      network.advance(now(), solution);
      ledger.acceptStart(now(), solution);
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
        mayGiveWay ? Optional.of(coupled) : Optional.empty(),
        ledger);
  }

  private void steady(Stage stage, int waypointsBehind) {
    Steady steady = steadySolver(stage, network.stations());
    boolean solved = ledger.isAtStart() && waypointsBehind == 0 && solveThroughFlowFirst(stage);
    if (stage.continuation().isPresent()) {
      follow(stage.continuation().get(), waypointsBehind, stage, steady);
    } else if (!solved) {
      steady.solve(now(), solution, stage.goal(stage.tolerance()));
    }
    network.advance(now().settled(), solution);
    ledger.accept(now(), solution, Optional.empty(), true, true);
  }

  /**
   * At rest nothing cools a heated duct, so a first coupled iteration would give temperatures at
   * which no property makes sense. A forced flow is therefore solved alone first, and then the rest
   * in it. Tells whether that has solved the stage, as it has if the flow reads nothing of the
   * rest.
   */
  private boolean solveThroughFlowFirst(Stage stage) {
    Map<Boolean, List<Network.Station>> parts =
        network.stations().stream()
            .collect(
                Collectors.partitioningBy(
                    station -> station.blueprint().traits().has(SolverHint.THROUGH_FLOW)));
    List<Network.Station> flows = requireNonNull(parts.get(true));
    List<Network.Station> rest = requireNonNull(parts.get(false));
    if (flows.isEmpty() || rest.isEmpty() || plan.hasExternal()) {
      return false;
    }
    boolean oneWay =
        flows.stream()
            .flatMap(flow -> flow.blueprint().inputs().stream())
            .noneMatch(Input::coupled);
    Goal goal =
        stage.goal(oneWay ? stage.tolerance() : Math.max(START_TOLERANCE, stage.tolerance()));
    Solution start = solution.copy();
    try {
      steadySolver(stage, flows).solve(now(), solution, goal);
    } catch (RunFailure failure) {
      // What the flow reads, such as a viscosity's temperature, may yet give it a steady state.
      if (oneWay || failure.kind() != RunFailure.Kind.NO_CONVERGENCE) {
        throw failure;
      }
      solution.set(start);
      return false;
    }
    if (oneWay) {
      steadySolver(stage, rest).solve(now(), solution, goal);
    } else if (stage.scheme() == Stage.Scheme.FULLY_COUPLED) {
      steadySolver(stage, rest).solvesFrom(solution.values().clone(), now(), solution, goal);
    }
    return oneWay;
  }

  private void follow(
      Stage.Continuation continuation, int waypointsBehind, Stage stage, Steady steady) {
    List<Double> values = continuation.values();
    int count = values.size();
    Optional<double[]> stride = Optional.empty();
    for (int i = Math.min(waypointsBehind, count - 1); i < count; i++) {
      parameters.put(continuation.parameter(), values.get(i));
      ledger.attempting((double) i / count, 0);
      ledger.note(continuation.parameter().name() + " = " + Numbers.brief(values.get(i)));
      Goal goal = stage.goal(Math.max(i + 1 < count ? WAYPOINT_TOLERANCE : 0, stage.tolerance()));
      double[] before = solution.values().clone();
      double length = i == 0 ? 0 : values.get(i) - values.get(i - 1);
      boolean solved =
          stride.isPresent()
              && steady.solvesFrom(
                  Vectors.plus(before, length, stride.get()), now(), solution, goal);
      if (!solved) {
        steady.solve(now(), solution, goal);
      }
      stride =
          continuation.extrapolates() && length != 0
              ? Optional.of(Vectors.times(1 / length, Vectors.minus(solution.values(), before)))
              : Optional.empty();
      // An external code knows of whole steps only.
      if (i + 1 < count && !plan.hasExternal()) {
        network.advance(now(), solution);
        ledger.acceptWaypoint(now(), solution, i + 1);
      }
    }
  }
}
