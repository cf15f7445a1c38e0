package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * Integrates one stage in time. A step that fails is rolled back in every subsystem and tried again
 * with a shorter length.
 */
final class TransientSolver {
  /** The usual safety factor of a step-size controller. */
  private static final double SAFETY = 0.85;

  /** The run gives up when a fixed step has been cut to this share of the step before it. */
  private static final double SHORTEST_SHARE = 1e-6;

  /**
   * A step across a jump in the data exceeds the tolerance however short it is. This many are
   * accepted in a row; more mean that the solution blows up.
   */
  private static final int JUMPS_IN_A_ROW = 2;

  /**
   * A step is accepted up to this multiple of what internal variables or stability allow. The next
   * one is shorter.
   */
  private static final double ALLOWED_STEP_SIZE_RATIO = 2;

  /**
   * A damped step removes only the modes that decay within its own length. So if it was cut short,
   * a following step that is longer by this factor is damped too.
   */
  private static final double DAMPED_COVER = 1.001;

  private final Stage.Time plan;
  private final CoupledSystem system;
  private final Scheme scheme;
  private final StepRecorder recorder;
  private final Solution solution;
  private final SolverSettings settings;
  private final Clock clock;
  private final Integrator integrator;
  private final Interval origin;
  private final Breakpoints breakpoints;
  private final List<InputScan> inputScan;
  private final StepResolution resolution;

  /** Whether an external code takes part. It is told the exact ends of whole steps. */
  private final boolean external;

  private final LimitCheck limitCheck;
  private final double start;
  private final double firstStep;
  private final ErrorControl control;

  /** The longest explicit step from the last solution; infinite until it is known. */
  private double stable = Double.POSITIVE_INFINITY;

  private SolutionHistory history = SolutionHistory.EMPTY;
  private double wanted;
  private int jumps;
  private long steps;

  /** A step that has been solved, but not yet accepted or rejected. */
  private record Attempt(
      Solution solution, SolutionHistory history, TimeRule rule, Command.Advanced verdict) {}

  /**
   * Starts from a solution at the recorder's time. After a restart, {@code underWay} is the
   * integrator's state.
   */
  TransientSolver(
      Stage stage,
      CoupledSystem system,
      Scheme scheme,
      StepRecorder recorder,
      Solution solution,
      Optional<IntegratorState> underWay,
      Map<Scalar, Double> parameters) {
    plan = stage.time().orElseThrow();
    this.system = system;
    this.scheme = scheme;
    this.recorder = recorder;
    this.solution = solution;
    start = underWay.map(IntegratorState::start).orElse(recorder.time());
    settings = stage.goal(Math.min(stage.tolerance(), plan.tolerance().orElse(1) / 100));
    origin = Interval.steady(start, parameters);
    OptionalDouble grid = adapts() ? OptionalDouble.empty() : OptionalDouble.of(plan.step());
    Interval whole = origin.between(start, plan.end(), plan.end() - start, TimeRule.EULER);
    List<CoupledSystem.Handle> driving = system.upstreamOfEvolving();
    breakpoints = new Breakpoints(timeFunctionsOf(driving), whole, grid);
    resolution =
        new StepResolution(
            adapts() || !whole.passesTime()
                ? List.of()
                : driving.stream().map(CoupledSystem.Handle::descriptor).toList(),
            breakpoints.samples(),
            whole);
    clock =
        new Clock(
            start,
            plan.end(),
            grid,
            recorder.output(),
            DoubleStream.concat(system.eventTimes(), breakpoints.times()).sorted().toArray());
    boolean oneTurnEach =
        stage.scheme() == Stage.Scheme.STAGGERED && system.subsystems().size() > 1 && !adapts();
    // An external code sees whole steps only, so the error of the first cannot be estimated.
    external =
        system.subsystems().stream().anyMatch(subsystem -> subsystem.descriptor().external());
    boolean undivided =
        !adapts()
            && system.subsystems().stream()
                .anyMatch(
                    subsystem -> subsystem.descriptor().traits().has(SolverHint.UNDIVIDED_STEPS));
    integrator =
        new Integrator(
            plan.method(), plan.theta(), !oneTurnEach && !external && !undivided, adapts());
    double first =
        external && adapts()
            ? Math.min(plan.step(), (plan.end() - start) * plan.tolerance().orElseThrow())
            : plan.step();
    firstStep = adapts() ? Math.max(first, plan.limits().shortest()) : first;
    wanted = firstStep;
    control =
        new ErrorControl(
            system,
            underWay
                .map(IntegratorState::scales)
                .orElseGet(
                    () -> new IntegratorState.Scales(Doubles.copyOf(solution.values()), Map.of())));
    TimeFunctions timeFunctions = timeFunctionsOf(system.subsystems());
    inputScan =
        adapts()
            ? InputScan.of(timeFunctions, origin, plan.end(), plan.tolerance().orElseThrow())
            : List.of();
    limitCheck = new LimitCheck(system, plan.limits(), timeFunctions, solution);
    underWay.ifPresent(this::restore);
  }

  private static TimeFunctions timeFunctionsOf(List<CoupledSystem.Handle> subsystems) {
    return new TimeFunctions(
        subsystems.stream()
            .flatMap(subsystem -> subsystem.descriptor().timeFunctions().expressions().stream())
            .toList(),
        subsystems.stream()
            .flatMap(subsystem -> subsystem.descriptor().timeFunctions().moving().stream())
            .toList());
  }

  private boolean adapts() {
    return plan.tolerance().isPresent();
  }

  private void restore(IntegratorState integratorState) {
    clock.moveTo(recorder.time());
    history = new SolutionHistory(integratorState.history());
    integrator.continueFrom(integratorState.ruleHistory());
    jumps = integratorState.jumps();
    steps = integratorState.steps();
    integratorState.acceleratorStates().forEach(scheme::restore);
    // A restart may have changed the fixed step, or replaced adaptive steps by fixed ones.
    wanted =
        adapts() || integratorState.fixedStep() == plan.step()
            ? integratorState.nextStep()
            : wanted;
  }

  private IntegratorState integratorState() {
    return new IntegratorState(
        start,
        steps,
        adapts() ? 0 : plan.step(),
        wanted,
        jumps,
        integrator.ruleHistory(),
        history.points(),
        control.scales(),
        scheme.acceleratorStates());
  }

  /** Returns whether the stage is over, and records the key that has ended it early, if one has. */
  private boolean isOver(Map<Scalar, Double> parameters) {
    boolean endsRun = limitCheck.endsRun(integratorState());
    return recorder.stoppedBy(stop(parameters, endsRun), endsRun) || clock.isDone();
  }

  private Optional<String> stop(Map<Scalar, Double> parameters, boolean endsRun) {
    return clock.isDone() && !endsRun
        ? Optional.empty()
        : limitCheck.stop(
            integratorState(),
            Interval.steady(0, parameters).between(clock.time(), plan.end(), 0, TimeRule.STEADY));
  }

  void run() {
    Map<Scalar, Double> parameters = origin.parameters();
    if (!breakpoints.isComplete()) {
      recorder.warn(StepWarnings.tooManySwitches());
    }
    Solution from = solution.copy();
    for (boolean over = isOver(parameters); !over; ) {
      Interval now = Interval.steady(clock.time(), parameters);
      from.set(solution);
      if (system.applyEvents(now.settled(), from)) {
        history = SolutionHistory.EMPTY;
        stable = Double.POSITIVE_INFINITY;
        integrator.continueFrom(IntegratorState.RuleHistory.START);
      }
      double end = clock.next(lengthThatResolvesData(), longest(now, from));
      Interval step = origin.between(clock.time(), end, end - clock.time(), TimeRule.EULER);
      if (!adapts() && step.duration() > DAMPED_COVER * breakpoints.sinceRestart(clock.time())) {
        integrator.continueFrom(IntegratorState.RuleHistory.START);
      }
      recorder.attempting(clock.shareDone(), step.duration());
      try {
        over = acceptOrReject(step, attempt(external ? step : breakpoints.interior(step), from));
      } catch (SolveFailure failure) {
        retry(step, failure);
      }
    }
  }

  /** The wanted length, or less if the data have a pulse before the next breakpoint. */
  private double lengthThatResolvesData() {
    double from = breakpoints.justAfter(clock.time());
    double room = Math.min(wanted, breakpoints.room(from));
    double limit = room;
    for (InputScan ahead : inputScan) {
      limit = Math.min(limit, ahead.limit(from, limit));
    }
    return limit < room
        ? Math.min(wanted, Math.max(limit, Math.max(clock.resolution(), plan.limits().shortest())))
        : wanted;
  }

  private double longest(Interval now, Solution from) {
    StepRecorder.StepLimit limit = recorder.stepLimit();
    if (limit.length() < 1000 * clock.resolution()) {
      throw new RunFailure(
          RunFailure.Kind.PARTICIPANT,
          "the participant "
              + limit.setter()
              + " limits the step to "
              + Numbers.brief(limit.length())
              + ", which would never reach the end");
    }
    if (plan.method() == Stage.Method.EXPLICIT) {
      stable = Double.isFinite(stable) ? stable : stableStep(now, from);
      if (!(stable * Stage.STEP_LIMIT > plan.end() - now.end())) {
        throw new RunFailure(
            RunFailure.Kind.NO_CONVERGENCE,
            "at t = "
                + Numbers.brief(now.end())
                + " an explicit step is stable only up to "
                + Numbers.rounded(stable, 2)
                + ", which would never reach the end; choose an implicit method");
      }
    }
    return Math.min(Math.min(limit.length(), stable), plan.limits().longest());
  }

  private double stableStep(Interval at, Solution state) {
    Iterator<Double> lengths =
        system
            .askAll(
                subsystem -> new Command.StableStep(at, system.state(subsystem, state.values())))
            .iterator();
    return plan.limits().safety()
        * Collections.min(
            system.subsystems().stream()
                .map(subsystem -> lengths.next() * subsystem.descriptor().substeps())
                .toList());
  }

  private Attempt attempt(Interval step, Solution trial) {
    SolutionHistory extended = history;
    TimeRule rule = TimeRule.EULER;
    Command.Advanced verdict = new Command.Advanced(false, 0);
    for (Interval interval : integrator.intervals(step)) {
      if (scheme.iterates()) {
        extended.extrapolate(system.segments(), interval.end(), trial.values());
      }
      scheme.solve(interval, trial, settings, recorder::iterated);
      Command.Advanced advanced = system.advance(interval, trial);
      verdict =
          new Command.Advanced(
              advanced.oscillates(), verdict.stepSizeRatio() + advanced.stepSizeRatio());
      extended = extended.with(interval.end(), trial.values());
      rule = interval.rule();
    }
    return new Attempt(trial, extended, rule, verdict);
  }

  /** Accepts or rejects a step. Returns whether the stage is over. */
  private boolean acceptOrReject(Interval step, Attempt attempt) {
    Optional<RelativeChange> error = error(attempt);
    double excess = error.map(RelativeChange::relative).orElse(0.0);
    double change = limitCheck.excess(solution.values(), attempt.solution.values());
    double stepSizeRatio = attempt.verdict.stepSizeRatio();
    double floor = plan.limits().shortest();
    double factor =
        Math.max(
            floor / step.duration(),
            SAFETY * Math.min(Math.pow(excess, -1.0 / (integrator.order() + 1)), 1 / change));
    double reach = SAFETY / stepSizeRatio;
    boolean shortest = step.duration() < 2 * clock.resolution();
    boolean tooLong = Math.max(excess, change) > 1 && step.duration() > floor * (1 + 1e-5);
    boolean jump = tooLong && shortest && jumps < JUMPS_IN_A_ROW;
    if ((tooLong && !jump) || (stepSizeRatio > ALLOWED_STEP_SIZE_RATIO && !shortest)) {
      cut(
          step,
          Math.max(0.1, Math.min(factor, reach)),
          clock.resolution(),
          new SolveFailure(
              excess > 1
                  ? "the error in "
                      + error.orElseThrow().field()
                      + " stayed "
                      + Numbers.rounded(excess, 2)
                      + " times what time.tolerance allows"
                  : "a field changed by more than time.max_change allows"));
      return false;
    }
    if (plan.method() == Stage.Method.EXPLICIT && cutIfUnstable(step, attempt, shortest)) {
      return false;
    }
    resolution.count(step, integrator.intervals(breakpoints.interior(step)));
    moveTo(step.end(), attempt);
    jumps = jump ? jumps + 1 : 0;
    if (!tooLong && excess > 1) {
      recorder.warn(StepWarnings.toleranceNotMet(plan.limits(), step, error.orElseThrow()));
    } else if (!tooLong && change > 1) {
      recorder.warn(StepWarnings.changeTooLarge(plan.limits(), step, change));
    }
    // A step that a failure has cut below the minimum grows back gradually.
    double least = Math.min(Math.min(floor, firstStep), 2 * wanted);
    if (jump || breakpoints.requireRestart(step)) {
      history = SolutionHistory.EMPTY.with(step.end(), solution.values());
      integrator.continueFrom(IntegratorState.RuleHistory.START);
      wanted = jump ? firstStep : Math.min(firstStep, wanted);
    } else {
      wanted =
          Math.max(
              clock.resolution(),
              Math.min(
                  Math.max(least, next(step.duration(), factor, error.isPresent())),
                  step.duration() * reach));
    }
    boolean over = isOver(step.parameters());
    resolution.warning(over ? step.end() : plan.end()).ifPresent(recorder::warn);
    recorder.accept(step, solution, Optional.of(integratorState()), over, clock.isAtOutput());
    return over;
  }

  /** Empty for a fixed step, and while there are too few earlier solutions for an estimate. */
  private Optional<RelativeChange> error(Attempt attempt) {
    if (!adapts()) {
      return Optional.empty();
    }
    double tolerance = plan.tolerance().orElseThrow();
    return attempt
        .history
        .error(attempt.rule)
        .map(
            estimate ->
                control.worstRelativeError(
                    estimate, attempt.solution, integrator.order(), tolerance));
  }

  /**
   * Checks stability again at the end of an explicit step, since a velocity may have grown during
   * it.
   */
  private boolean cutIfUnstable(Interval step, Attempt attempt, boolean shortest) {
    double after = stableStep(Interval.steady(step.end(), step.parameters()), attempt.solution);
    if (step.duration() * plan.limits().safety() > ALLOWED_STEP_SIZE_RATIO * after && !shortest) {
      cut(
          step,
          Math.max(0.1, after / step.duration()),
          clock.resolution(),
          new SolveFailure("the step was not stable"));
      return true;
    }
    stable = after;
    return false;
  }

  private void moveTo(double time, Attempt accepted) {
    solution.set(accepted.solution);
    control.accept(solution);
    clock.moveTo(time);
    steps++;
    history = accepted.history;
    integrator.accepted(accepted.rule, accepted.verdict.oscillates());
  }

  /** The length of the next step, if error control allows the last one to change by a factor. */
  private double next(double last, double factor, boolean hasError) {
    if (!adapts()) {
      return Math.min(Math.min(plan.step(), last * factor), 2 * Math.max(last, wanted / 2));
    }
    if (!hasError) {
      return Math.min(wanted, last * factor);
    }
    // A small increase is not made, so that the factorisation can be reused.
    return factor > 1 && factor < 1.2 ? last : last * Math.min(factor, integrator.growthLimit());
  }

  private void retry(Interval step, SolveFailure failure) {
    List<IntegratorState.Point> points = history.points();
    double before =
        points.size() < 2 || failure.isRefusal()
            ? plan.step()
            : Math.min(plan.step(), 1e3 * (points.get(0).time() - points.get(1).time()));
    cut(step, 0.5, Math.max(clock.resolution(), adapts() ? 0 : SHORTEST_SHARE * before), failure);
  }

  private void cut(Interval step, double factor, double shortest, SolveFailure failure) {
    recorder.reject();
    if (step.duration() < 2 * shortest) {
      throw new RunFailure(
          failure.isRefusal() ? RunFailure.Kind.PARTICIPANT : RunFailure.Kind.NO_CONVERGENCE,
          "the run cannot get past t = "
              + Numbers.rounded(step.start(), 9)
              + ": even with a step of "
              + Numbers.rounded(step.duration(), 2)
              + ", "
              + failure.reason()
              + (failure.isRefusal()
                  ? ""
                  : ". The solution may be blowing up; check the sources and properties at the"
                      + " values that it has reached"));
    }
    wanted = Math.max(shortest, factor * step.duration());
  }
}
