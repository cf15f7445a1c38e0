package dev.quartet.coordinator.internal.stepping;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.RollbackException;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.coordinator.internal.scheme.SolveOrder;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.parallel.Workers;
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
  private final CheckpointStore store;
  private final RunObserver observer;
  private final CoupledSystem system;
  private final SolveOrder solveOrder;
  private final StepRecorder recorder;
  private final Solution solution;
  private final Map<Scalar, Double> parameters = new HashMap<>();

  /** It goes on from what the keeper holds, if anything. */
  public Coordinator(
      Case plan, List<Peer> peers, Workers workers, RunObserver observer, CheckpointStore store) {
    this.plan = plan;
    this.store = store;
    this.observer = observer;
    system = new CoupledSystem(peers, workers);
    solveOrder = new SolveOrder(system);
    recorder = new StepRecorder(plan, system, observer, store);
    solution = system.emptySolution();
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
            || store.latest().filter(this::isComplete).isEmpty()) {
          throw failure;
        }
        return;
      } catch (RollbackException rollback) {
        long reached = store.latest().map(held -> held.counters().steps()).orElse(0L);
        setbacks = reached > furthest ? 1 : setbacks + 1;
        furthest = Math.max(furthest, reached);
        if (setbacks > SETBACK_LIMIT) {
          throw new RunFailure(
              RunFailure.Kind.PARTICIPANT,
              rollback.reason()
                  + ", and "
                  + setbacks
                  + " such setbacks in a row have kept the run from getting past step "
                  + furthest
                  + "; look at that machine's messages and memory");
        }
        atCheckpoint = rollback.toCheckpoint();
        if (atCheckpoint) {
          store.returnToCheckpoint();
        }
        observer.alerted(
            rollback.reason()
                + "; going back to "
                + store
                    .latest()
                    .map(held -> "step " + held.counters().steps())
                    .orElse("the start"));
      }
    }
  }

  private boolean isComplete(Snapshot held) {
    int stage = held.position().stage();
    return stage + 1 == plan.stages().size()
        && plan.stages()
            .get(stage)
            .time()
            .map(time -> time.end() == held.counters().time())
            .orElse(held.position().solved());
  }

  private void runFromHeld(boolean atCheckpoint) {
    recorder.returnToHeld();
    system.subsystems().stream()
        .map(subsystem -> subsystem.peer().connect())
        .toList()
        .forEach(Runnable::run);
    parameters.putAll(plan.parameters());
    Optional<Snapshot> held = store.latest();
    solveOrder.reset(held.isPresent());
    held.ifPresentOrElse(
        snapshot -> restore(snapshot, atCheckpoint), () -> start(plan.stages().get(0)));
    Snapshot.StagePosition from =
        held.map(Snapshot::position).orElse(Snapshot.StagePosition.startOf(0));
    for (int i = from.stage(); i < plan.stages().size(); i++) {
      Stage stage = plan.stages().get(i);
      Snapshot.StagePosition position =
          i == from.stage() ? from : Snapshot.StagePosition.startOf(i);
      recorder.beginStage(i);
      if (stage.time().isPresent()) {
        Scheme scheme = Scheme.of(stage, system, system.subsystems(), false, solveOrder);
        new TransientSolver(
                stage, system, scheme, recorder, solution, position.integratorState(), parameters)
            .run();
        if (recorder.isRunStopped()) {
          return;
        }
      } else if (!position.solved()) {
        steady(stage, position.waypoints());
      }
    }
  }

  private void restore(Snapshot snapshot, boolean atCheckpoint) {
    parameters.replaceAll(snapshot.parameters()::getOrDefault);
    snapshot.values().copyTo(solution.values(), 0);
    snapshot.noise().copyTo(solution.noise(), 0);
    Iterator<SavedState> saved = snapshot.subsystems().iterator();
    system.askAll(
        subsystem ->
            new Command.Restore(
                snapshot.counters().steps(),
                snapshot.counters().time(),
                atCheckpoint,
                saved.next()));
  }

  /** How far it has got, whether or not it failed. */
  public Summary summary() {
    return recorder.summary();
  }

  private Interval now() {
    return Interval.steady(recorder.time(), parameters);
  }

  private void start(Stage first) {
    solution.set(system.emptySolution());
    first
        .continuation()
        .ifPresent(
            continuation -> parameters.put(continuation.parameter(), continuation.values().get(0)));
    boolean steady = first.time().isEmpty();
    Iterator<Doubles> initial =
        system.askAll(subsystem -> new Command.Initialise(now(), steady)).iterator();
    system
        .subsystems()
        .forEach(subsystem -> initial.next().copyTo(solution.values(), subsystem.offset()));
    if (system.subsystems().stream()
        .anyMatch(subsystem -> !subsystem.descriptor().derived().isEmpty())) {
      system.advance(now(), solution);
      system.derive(system.subsystems(), now(), solution.values(), solution);
    }
    if (!steady) {
      // What has no time derivative has no initial value either: it follows from the rest.
      List<CoupledSystem.Handle> instant =
          system.subsystems().stream()
              .filter(
                  subsystem ->
                      subsystem.descriptor().evolving().isEmpty()
                          || subsystem.descriptor().traits().has(SolverHint.SOLVED_AT_START))
              .toList();
      if (!instant.isEmpty()) {
        steadySolver(first, instant).solve(now(), solution, first.goal(first.tolerance()));
      }
      system.advance(now(), solution);
      recorder.acceptStart(now(), solution);
    }
  }

  private SteadySolver steadySolver(Stage stage, List<CoupledSystem.Handle> subsystems) {
    boolean mayGiveWay =
        stage.scheme() != Stage.Scheme.FULLY_COUPLED
            && stage.coupling().mayGiveWay()
            && subsystems.stream().filter(subsystem -> subsystem.descriptor().linearises()).count()
                > 1;
    Supplier<Scheme> coupled =
        () -> Scheme.of(stage.fullyCoupled(), system, subsystems, true, solveOrder);
    return new SteadySolver(
        system,
        Scheme.of(stage, system, subsystems, true, solveOrder),
        mayGiveWay ? Optional.of(coupled) : Optional.empty(),
        recorder);
  }

  private void steady(Stage stage, int waypointsBehind) {
    SteadySolver steady = steadySolver(stage, system.subsystems());
    boolean solved = recorder.isAtStart() && waypointsBehind == 0 && solveThroughFlowFirst(stage);
    if (stage.continuation().isPresent()) {
      follow(stage.continuation().get(), waypointsBehind, stage, steady);
    } else if (!solved) {
      steady.solve(now(), solution, stage.goal(stage.tolerance()));
    }
    system.advance(now().settled(), solution);
    recorder.accept(now(), solution, Optional.empty(), true, true);
  }

  /**
   * At rest nothing cools a heated duct, so a first coupled iteration would give temperatures at
   * which no property makes sense. A forced flow is therefore solved alone first, and then the rest
   * in it. Tells whether that has solved the stage, as it has if the flow reads nothing of the
   * rest.
   */
  private boolean solveThroughFlowFirst(Stage stage) {
    Map<Boolean, List<CoupledSystem.Handle>> parts =
        system.subsystems().stream()
            .collect(
                Collectors.partitioningBy(
                    subsystem -> subsystem.descriptor().traits().has(SolverHint.THROUGH_FLOW)));
    List<CoupledSystem.Handle> flows = requireNonNull(parts.get(true));
    List<CoupledSystem.Handle> rest = requireNonNull(parts.get(false));
    if (flows.isEmpty() || rest.isEmpty() || plan.hasExternal()) {
      return false;
    }
    boolean oneWay =
        flows.stream()
            .flatMap(flow -> flow.descriptor().inputs().stream())
            .noneMatch(Input::coupled);
    SolverSettings settings =
        stage.goal(oneWay ? stage.tolerance() : Math.max(START_TOLERANCE, stage.tolerance()));
    Solution start = solution.copy();
    try {
      steadySolver(stage, flows).solve(now(), solution, settings);
    } catch (RunFailure failure) {
      // What the flow reads, such as a viscosity's temperature, may yet give it a steady state.
      if (oneWay || failure.kind() != RunFailure.Kind.NO_CONVERGENCE) {
        throw failure;
      }
      solution.set(start);
      return false;
    }
    if (oneWay) {
      steadySolver(stage, rest).solve(now(), solution, settings);
    } else if (stage.scheme() == Stage.Scheme.FULLY_COUPLED) {
      steadySolver(stage, rest).solvesFrom(solution.values().clone(), now(), solution, settings);
    }
    return oneWay;
  }

  private void follow(
      Stage.Continuation continuation, int waypointsBehind, Stage stage, SteadySolver steady) {
    List<Double> values = continuation.values();
    int count = values.size();
    Optional<double[]> stride = Optional.empty();
    for (int i = Math.min(waypointsBehind, count - 1); i < count; i++) {
      parameters.put(continuation.parameter(), values.get(i));
      recorder.attempting((double) i / count, 0);
      recorder.note(continuation.parameter().name() + " = " + Numbers.brief(values.get(i)));
      SolverSettings settings =
          stage.goal(Math.max(i + 1 < count ? WAYPOINT_TOLERANCE : 0, stage.tolerance()));
      double[] before = solution.values().clone();
      double length = i == 0 ? 0 : values.get(i) - values.get(i - 1);
      boolean solved =
          stride.isPresent()
              && steady.solvesFrom(
                  Vectors.plus(before, length, stride.get()), now(), solution, settings);
      if (!solved) {
        steady.solve(now(), solution, settings);
      }
      stride =
          continuation.extrapolates() && length != 0
              ? Optional.of(Vectors.times(1 / length, Vectors.minus(solution.values(), before)))
              : Optional.empty();
      // An external code knows of whole steps only.
      if (i + 1 < count && !plan.hasExternal()) {
        system.advance(now(), solution);
        recorder.acceptWaypoint(now(), solution, i + 1);
      }
    }
  }
}
