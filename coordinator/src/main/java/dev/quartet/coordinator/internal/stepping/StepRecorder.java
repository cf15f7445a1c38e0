package dev.quartet.coordinator.internal.stepping;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.run.Progress;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.OutputPlan;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts steps and iterations, and commits each accepted step to the results, the checkpoint store
 * and the subsystems.
 */
final class StepRecorder {
  /** A length, and the subsystem that sets it. */
  record StepLimit(double length, String setter) {}

  /** Diagnostics are costly, so they run this many times for each doubling of the step count. */
  private static final int DIAGNOSES_PER_DOUBLING = 8;

  private final Case plan;
  private final CoupledSystem system;
  private final RunObserver observer;
  private final CheckpointStore store;

  /** The seconds that each subsystem had worked before a restart. */
  private final List<Double> earlierSeconds;

  /** When the run began, with the time between restarts left out. */
  private final long began;

  private double time;
  private long steps;
  private long rejected;
  private long iterations;
  private Map<String, Double> monitors = Map.of();
  private Optional<String> stoppedBy = Optional.empty();
  private boolean runStopped;
  private WarningLog warnings = WarningLog.EMPTY;
  private int stage;
  private double doneInStage;
  private double stepLength;

  StepRecorder(Case plan, CoupledSystem system, RunObserver observer, CheckpointStore store) {
    this.plan = plan;
    this.system = system;
    this.observer = observer;
    this.store = store;
    began =
        System.nanoTime()
            - store
                .latest()
                .map(snapshot -> (long) (1e9 * snapshot.counters().elapsed()))
                .orElse(0L);
    earlierSeconds =
        store
            .latest()
            .map(snapshot -> snapshot.counters().seconds())
            .orElse(Collections.nCopies(system.subsystems().size(), 0.0));
  }

  /** Resets the counters to those of the latest snapshot. */
  void returnToLatest() {
    Snapshot.Counters counters =
        store
            .latest()
            .map(Snapshot::counters)
            .orElse(new Snapshot.Counters(plan.start(), 0, 0, 0, 0, Map.of(), 0, List.of()));
    time = counters.time();
    steps = counters.steps();
    rejected = counters.rejected();
    iterations = counters.iterations();
    system.linearIterations().set(counters.linearIterations());
    monitors = counters.monitors();
    warnings = store.latest().map(Snapshot::warnings).orElse(WarningLog.EMPTY);
    observer.resumed(steps, time, monitors);
  }

  double time() {
    return time;
  }

  boolean isAtStart() {
    return steps == 0;
  }

  long iterations() {
    return iterations;
  }

  OutputPlan output() {
    return plan.output();
  }

  void beginStage(int index) {
    stage = index;
    stoppedBy = Optional.empty();
    attempting(0, 0);
  }

  /** Keeps the last iterate from now until the stage's result is accepted. */
  void beginSteady(Solution solution) {
    Map<String, Doubles> start = new HashMap<>();
    for (CoupledSystem.Handle subsystem : system.subsystems()) {
      int end = subsystem.offset() + subsystem.descriptor().unknowns();
      start.put(
          subsystem.name(),
          Doubles.adopt(Arrays.copyOfRange(solution.values(), subsystem.offset(), end)));
    }
    system.sink().lastIterate().begin(start);
  }

  /** Says how much of the stage is done, and how long the step being tried is. */
  void attempting(double done, double length) {
    doneInStage = done;
    stepLength = length;
  }

  void iterated(RelativeChange change) {
    iterations++;
    observer.progressed(
        new Progress(
            (stage + doneInStage) / plan.stages().size(),
            time,
            stepLength,
            steps,
            iterations,
            change.relative()));
  }

  void note(String remark) {
    observer.noted(remark);
  }

  /** Keeps a warning for the end of the run. */
  void warn(Warning warning) {
    warnings = warnings.with(stage, warning);
  }

  /** Records the key that ends the stage early. Returns whether there is one. */
  boolean stoppedBy(Optional<String> key, boolean endsRun) {
    stoppedBy = key;
    runStopped = endsRun;
    key.ifPresent(name -> note("time." + name + " ends the " + (endsRun ? "run" : "stage")));
    return key.isPresent();
  }

  /** Whether a bound has ended the run, so that no later stage begins. */
  boolean isRunStopped() {
    return runStopped && stoppedBy.isPresent();
  }

  /** Accepts the current state as the start of the run. */
  void acceptStart(Interval at, Solution solution) {
    observer.working("writing the initial state");
    List<SavedState> saved = save();
    if (plan.output().samples()) {
      Map<String, Double> measured = measure(at, false);
      observer.sampled(time, sample(at), measured);
    }
    takeSnapshot(at, solution, saved, Snapshot.StagePosition.startOf(0));
    announce(false, false);
  }

  /**
   * Saves an intermediate state of a continuation. It is not written to the results, and is not
   * counted as a step.
   */
  void acceptWaypoint(Interval at, Solution solution, int waypoints) {
    takeSnapshot(
        at,
        solution,
        save(),
        new Snapshot.StagePosition(stage, waypoints, false, Optional.empty()));
    if (plan.output().checkpointEvery().isPresent() || store.isDue(steps)) {
      store.write();
    }
  }

  /**
   * Accepts the current state as a result. Everything is fetched from the subsystems before
   * anything is written, so that the loss of a node cannot leave the results ahead of the snapshot.
   */
  void accept(
      Interval interval,
      Solution solution,
      Optional<IntegratorState> integratorState,
      boolean endsStage,
      boolean outputDue) {
    observer.working("evaluating monitors, fields and warnings");
    Interval at = interval.settled();
    Map<String, Double> measured = measure(at, true);
    boolean due =
        endsStage
            || outputDue
            || plan.output().every().stream().anyMatch(every -> (steps + 1) % every == 0);
    Optional<Map<String, List<NodalField>>> fields =
        plan.output().samples() && due ? Optional.of(sample(at)) : Optional.empty();
    if (endsStage
        || outputDue
        || steps % Math.max(1, Long.highestOneBit(steps) / DIAGNOSES_PER_DOUBLING) == 0) {
      diagnose(at, endsStage || outputDue);
    }
    if (endsStage) {
      measured.forEach(this::warnIfUndefined);
    }
    List<SavedState> saved = save();

    system.sink().lastIterate().end();
    observer.working("writing results");
    steps++;
    time = interval.end();
    monitors = measured;
    observer.accepted(time, monitors);
    fields.ifPresent(sampled -> observer.sampled(time, sampled, measured));
    takeSnapshot(
        at,
        solution,
        saved,
        new Snapshot.StagePosition(stage, 0, integratorState.isEmpty(), integratorState));
    boolean last = endsStage && (stage + 1 == plan.stages().size() || isRunStopped());
    announce(last, last || store.isDue(steps));
  }

  /** The longest step that every subsystem can take next. */
  StepLimit stepLimit() {
    List<Double> limits =
        store.latest().orElseThrow().subsystems().stream().map(SavedState::longestStep).toList();
    return new StepLimit(
        Collections.min(limits),
        system.subsystems().get(limits.indexOf(Collections.min(limits))).name());
  }

  void reject() {
    rejected++;
    system.askAll(subsystem -> new Command.RollBack());
  }

  Summary summary() {
    Map<String, Summary.SubsystemSummary> efforts = new LinkedHashMap<>();
    Iterator<Double> seconds = seconds().iterator();
    for (CoupledSystem.Handle subsystem : system.subsystems()) {
      List<Budget> budgets =
          store
              .latest()
              .map(
                  snapshot ->
                      Budget.in(snapshot.subsystems().get(efforts.size()).history().stored()))
              .orElse(List.of());
      efforts.put(
          subsystem.name(),
          new Summary.SubsystemSummary(
              subsystem.descriptor().fieldUnknowns(),
              seconds.next(),
              subsystem.peer().node(),
              subsystem.peer().figures(),
              budgets));
    }
    return new Summary(
        time,
        elapsed(),
        steps,
        rejected,
        iterations,
        system.linearIterations().get(),
        stoppedBy,
        monitors,
        efforts,
        Stream.concat(plan.warnings().stream().map(Problem::toString), warnings.texts().stream())
            .distinct()
            .toList(),
        system.solverFallbacks().lines());
  }

  private void diagnose(Interval at, boolean result) {
    Iterator<Command.Diagnosis> answers =
        system.askAll(subsystem -> new Command.Diagnose(at, result)).iterator();
    for (CoupledSystem.Handle subsystem : system.subsystems()) {
      Command.Diagnosis diagnosis = answers.next();
      diagnosis.warnings().forEach(this::warn);
      system.solverFallbacks().addAll(subsystem.name(), diagnosis.solverFallbacks());
    }
  }

  private double elapsed() {
    return (System.nanoTime() - began) * 1e-9;
  }

  private List<Double> seconds() {
    return IntStream.range(0, earlierSeconds.size())
        .mapToObj(i -> earlierSeconds.get(i) + system.subsystems().get(i).peer().seconds())
        .toList();
  }

  private List<SavedState> save() {
    return system.askAll(subsystem -> new Command.Save());
  }

  private void takeSnapshot(
      Interval at, Solution solution, List<SavedState> saved, Snapshot.StagePosition position) {
    store.setLatest(
        new Snapshot(
            new Snapshot.Counters(
                time,
                steps,
                rejected,
                iterations,
                system.linearIterations().get(),
                monitors,
                elapsed(),
                seconds()),
            warnings,
            position,
            at.parameters(),
            // The integrator's newest point already is a copy of the solution.
            position
                .integratorState()
                .map(integratorState -> integratorState.history().get(0).values())
                .orElseGet(() -> Doubles.copyOf(solution.values())),
            Doubles.copyOf(solution.noise()),
            saved,
            store.outputPosition()));
  }

  /**
   * Tells the subsystems of an accepted step. It waits only for external codes, since a checkpoint
   * is useless unless they have saved the same step.
   */
  private void announce(boolean last, boolean checkpoint) {
    boolean heard = true;
    for (CoupledSystem.Handle subsystem : system.subsystems()) {
      Supplier<Boolean> answer =
          subsystem.peer().ask(new Command.Accept(steps, time, checkpoint, last));
      heard &= !subsystem.descriptor().external() || answer.get();
    }
    if (checkpoint && (heard || last)) {
      store.write();
    }
  }

  private Map<String, Double> measure(Interval at, boolean solved) {
    Map<String, Double> measured = new HashMap<>();
    system
        .askAll(subsystem -> new Command.Measure(at, solved))
        .forEach(answer -> measured.putAll(answer.values()));
    Map<String, Double> ordered = new LinkedHashMap<>();
    plan.monitors().forEach(name -> ordered.put(name, requireNonNull(measured.get(name))));
    return Collections.unmodifiableMap(ordered);
  }

  private Map<String, List<NodalField>> sample(Interval at) {
    Iterator<Command.Fields> answers =
        system.askAll(subsystem -> new Command.Sample(at)).iterator();
    Map<String, List<NodalField>> fields = new LinkedHashMap<>();
    system.subsystems().forEach(subsystem -> fields.put(subsystem.name(), answers.next().fields()));
    return fields;
  }

  private void warnIfUndefined(String monitor, double value) {
    if (!Double.isFinite(value)) {
      warn(
          new Warning(
              "undefined " + monitor,
              0,
              "monitors."
                  + monitor
                  + ": has no finite value at the end of a stage; check that its expression is"
                  + " defined, and that the elements where it is measured are still there"));
    }
  }
}
