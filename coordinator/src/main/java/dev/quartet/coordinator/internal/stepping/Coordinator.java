package dev.quartet.coordinator.internal.stepping;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.LastIterate;
import dev.quartet.coordinator.internal.peer.NewtonTrace;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.RollbackException;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.FieldGraph;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.coordinator.internal.scheme.SolveOrder;
import dev.quartet.coordinator.internal.scheme.SolverFallbacks;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The stepping algorithm: takes a case through its stages, and recovers from rollbacks. It sees
 * subsystems only as {@link Peer}s, so it can be tested without actors.
 */
public final class Coordinator {
  /**
   * The tolerance for the intermediate values of a continuation, which only serve as initial
   * guesses.
   */
  private static final double WAYPOINT_TOLERANCE = 0.25;

  /** The tolerance of a solve that only gives a coupled solve its initial guess. */
  private static final double START_TOLERANCE = 1e-2;

  /** The run gives up after this many rollbacks without a new step. */
  private static final int ROLLBACK_LIMIT = 8;

  private final Case plan;
  private final CheckpointStore store;
  private final RunObserver observer;
  private final CoupledSystem system;
  private final SolveOrder solveOrder;
  private final StepRecorder recorder;
  private final Solution solution;
  private final Map<Scalar, Double> parameters = new HashMap<>();

  /** It continues from the store's latest snapshot, if there is one. */
  public Coordinator(
      Case plan,
      List<Peer> peers,
      Workers workers,
      RunObserver observer,
      CheckpointStore store,
      LastIterate lastIterate) {
    this.plan = plan;
    this.store = store;
    this.observer = observer;
    system =
        new CoupledSystem(
            peers,
            workers,
            new SolverFallbacks(observer::alerted),
            new NewtonTrace.Sink(observer::working, lastIterate));
    solveOrder = new SolveOrder(system);
    recorder = new StepRecorder(plan, system, observer, store);
    solution = system.emptySolution();
  }

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void run() {
    boolean atCheckpoint = true;
    long furthest = -1;
    for (int rollbacks = 0; ; ) {
      try {
        runFromLatest(atCheckpoint);
        return;
      } catch (RunFailure failure) {
        // A run that had completed stays complete, even if a participant does not join the restart.
        if (failure.kind() != RunFailure.Kind.PARTICIPANT
            || store.latest().filter(this::isComplete).isEmpty()) {
          throw failure;
        }
        return;
      } catch (RollbackException rollback) {
        long reached = store.latest().map(latest -> latest.counters().steps()).orElse(0L);
        rollbacks = reached > furthest ? 1 : rollbacks + 1;
        furthest = Math.max(furthest, reached);
        if (rollbacks > ROLLBACK_LIMIT) {
          throw new RunFailure(
              RunFailure.Kind.PARTICIPANT,
              rollback.reason()
                  + ", and "
                  + rollbacks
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
                    .map(latest -> "step " + latest.counters().steps())
                    .orElse("the start"));
      }
    }
  }

  private boolean isComplete(Snapshot latest) {
    int stage = latest.position().stage();
    return stage + 1 == plan.stages().size()
        && plan.stages()
            .get(stage)
            .time()
            .map(time -> time.end() == latest.counters().time())
            .orElse(latest.position().solved());
  }

  private void runFromLatest(boolean atCheckpoint) {
    observer.working("starting the subsystems");
    system.sink().lastIterate().end();
    recorder.returnToLatest();
    system.subsystems().stream()
        .map(subsystem -> subsystem.peer().connect())
        .toList()
        .forEach(Runnable::run);
    parameters.putAll(plan.parameters());
    Optional<Snapshot> latest = store.latest();
    solveOrder.reset(latest.isPresent());
    latest.ifPresentOrElse(
        snapshot -> restore(snapshot, atCheckpoint), () -> start(plan.stages().get(0)));
    Snapshot.StagePosition from =
        latest.map(Snapshot::position).orElse(Snapshot.StagePosition.startOf(0));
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

  /** The counts and monitors so far, also after a failure. */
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
      // A field without a time derivative has no initial value, so it is solved for at the start.
      List<CoupledSystem.Handle> instant =
          system.subsystems().stream()
              .filter(
                  subsystem ->
                      subsystem.descriptor().evolving().isEmpty()
                          || subsystem.descriptor().traits().has(SolverHint.SOLVED_AT_START))
              .toList();
      for (SteadySolver component : steadySolvers(first, instant)) {
        component.solve(now(), solution, first.goal(first.tolerance()));
      }
      system.advance(now(), solution);
      recorder.acceptStart(now(), solution);
    }
  }

  /** A solver for each component of the field graph, in the order in which they are solved. */
  private List<SteadySolver> steadySolvers(Stage stage, List<CoupledSystem.Handle> subsystems) {
    return new FieldGraph(subsystems)
        .components(stage).stream().map(component -> steadySolver(stage, component)).toList();
  }

  private SteadySolver steadySolver(Stage stage, List<CoupledSystem.Handle> subsystems) {
    boolean mayGiveWay =
        stage.scheme() != Stage.Scheme.FULLY_COUPLED
            && stage.coupling().mayFallBack()
            && new FieldGraph(
                    subsystems.stream()
                        .filter(subsystem -> subsystem.descriptor().linearises())
                        .toList())
                .hasLoop();
    Supplier<Scheme> coupled =
        () -> Scheme.of(stage.fullyCoupled(), system, subsystems, true, solveOrder);
    return new SteadySolver(
        system,
        subsystems,
        Scheme.of(stage, system, subsystems, true, solveOrder),
        mayGiveWay ? Optional.of(coupled) : Optional.empty(),
        recorder);
  }

  private void steady(Stage stage, int waypointsBehind) {
    recorder.beginSteady(solution);
    List<SteadySolver> components = steadySolvers(stage, system.subsystems());
    Set<SteadySolver> atRest =
        new HashSet<>(recorder.isAtStart() && waypointsBehind == 0 ? components : List.of());
    if (stage.continuation().isPresent()) {
      follow(stage.continuation().get(), waypointsBehind, stage, components, atRest);
    } else {
      for (SteadySolver component : components) {
        solve(stage, component, atRest.contains(component), stage.goal(stage.tolerance()));
      }
    }
    system.advance(now().settled(), solution);
    recorder.accept(now(), solution, Optional.empty(), true, true);
  }

  private void solve(Stage stage, SteadySolver component, boolean atRest, SolverSettings settings) {
    if (atRest) {
      solveThroughFlowFirst(stage, component.subsystems());
    }
    component.solve(now(), solution, settings);
  }

  /**
   * Gives a loop its initial guess: solves a forced flow alone, and then the other subsystems in
   * it. At rest nothing cools a heated duct, so a first coupled iteration would give temperatures
   * far outside any property's range.
   */
  private void solveThroughFlowFirst(Stage stage, List<CoupledSystem.Handle> loop) {
    Map<Boolean, List<CoupledSystem.Handle>> parts =
        loop.stream()
            .collect(
                Collectors.partitioningBy(
                    subsystem -> subsystem.descriptor().traits().has(SolverHint.THROUGH_FLOW)));
    List<CoupledSystem.Handle> flows = requireNonNull(parts.get(true));
    List<CoupledSystem.Handle> rest = requireNonNull(parts.get(false));
    if (flows.isEmpty()
        || rest.isEmpty()
        || rest.stream().anyMatch(subsystem -> subsystem.descriptor().external())) {
      return;
    }
    SolverSettings settings = stage.goal(Math.max(START_TOLERANCE, stage.tolerance()));
    Solution start = solution.copy();
    try {
      steadySolver(stage, flows).solve(now(), solution, settings);
    } catch (RunFailure failure) {
      // The coupled problem may still have a steady state, for example once the temperature changes
      // the viscosity.
      if (failure.kind() != RunFailure.Kind.NO_CONVERGENCE) {
        throw failure;
      }
      solution.set(start);
      return;
    }
    if (stage.scheme() == Stage.Scheme.FULLY_COUPLED) {
      steadySolver(stage, rest).solvesFrom(solution.values().clone(), now(), solution, settings);
    }
  }

  /**
   * Whether a component is solved at the intermediate values of a continuation. The solution of a
   * linear subsystem does not depend on its initial guess, so it is needed there only as an input.
   */
  private boolean followsContinuation(SteadySolver component) {
    FieldGraph graph = new FieldGraph(system.subsystems());
    return system.subsystems().stream()
        .filter(
            reader -> component.subsystems().stream().anyMatch(own -> graph.reaches(own, reader)))
        .map(CoupledSystem.Handle::descriptor)
        .anyMatch(reader -> reader.external() || !reader.traits().linear());
  }

  /** {@code atRest} holds the components that have not been solved since the run began. */
  private void follow(
      Stage.Continuation continuation,
      int waypointsBehind,
      Stage stage,
      List<SteadySolver> components,
      Set<SteadySolver> atRest) {
    List<Double> values = continuation.values();
    int count = values.size();
    List<SteadySolver> following = components.stream().filter(this::followsContinuation).toList();
    Optional<double[]> stride = Optional.empty();
    for (int i = Math.min(waypointsBehind, count - 1); i < count; i++) {
      parameters.put(continuation.parameter(), values.get(i));
      recorder.attempting((double) i / count, 0);
      recorder.note(continuation.parameter().name() + " = " + Numbers.brief(values.get(i)));
      SolverSettings settings =
          stage.goal(Math.max(i + 1 < count ? WAYPOINT_TOLERANCE : 0, stage.tolerance()));
      double[] before = solution.values().clone();
      double length = i == 0 ? 0 : values.get(i) - values.get(i - 1);
      Optional<double[]> guess = stride.map(slope -> Vectors.plus(before, length, slope));
      for (SteadySolver component : i + 1 < count ? following : components) {
        if (guess.isEmpty() || !component.solvesFrom(guess.get(), now(), solution, settings)) {
          solve(stage, component, atRest.remove(component), settings);
        }
      }
      stride =
          continuation.extrapolates() && length != 0
              ? Optional.of(Vectors.times(1 / length, Vectors.minus(solution.values(), before)))
              : Optional.empty();
      // An external code can return only to whole steps.
      if (i + 1 < count && !plan.hasExternal()) {
        system.advance(now(), solution);
        recorder.acceptWaypoint(now(), solution, i + 1);
      }
    }
  }
}
