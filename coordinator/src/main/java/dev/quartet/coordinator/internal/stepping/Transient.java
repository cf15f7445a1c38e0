package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Signals;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.SolveFailure;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Steps one stage through time. A step that fails is rolled back everywhere and tried shorter. */
final class Transient {
  private static final double SAFETY = 0.85;

  /** A fixed step is cut down to this share of itself before the run gives up. */
  private static final double SHORTEST_SHARE = 1e-6;

  /**
   * The step that the data jumps in has an error however short it is. More in a row is a blow-up.
   */
  private static final int JUMPS_IN_A_ROW = 2;

  private final Stage.Time plan;
  private final Network network;
  private final Scheme scheme;
  private final Ledger ledger;
  private final Solution solution;
  private final Goal goal;
  private final Clock clock;
  private final Integrator integrator;
  private final double start;
  private final double firstStep;
  private final Optional<ErrorControl> control;
  private History history = History.EMPTY;
  private double wanted;
  private int jumps;

  /** A step that has been solved, and not yet judged. */
  private record Attempt(Solution solution, History history, TimeRule rule, boolean rings) {}

  /** Starts from a solution at the ledger's time: afresh, or with a march that was under way. */
  Transient(
      Stage stage,
      Network network,
      Scheme scheme,
      Ledger ledger,
      Solution solution,
      Optional<March> underWay) {
    this.solution = solution;
    start = underWay.map(March::start).orElse(ledger.time());
    plan = stage.time().orElseThrow();
    this.network = network;
    this.scheme = scheme;
    this.ledger = ledger;
    boolean adaptive = plan.tolerance().isPresent();
    goal = new Goal(Math.min(stage.tolerance(), plan.tolerance().orElse(1) / 100), true);
    clock =
        new Clock(
            start,
            plan.end(),
            adaptive ? OptionalDouble.empty() : OptionalDouble.of(plan.step()),
            ledger.output());
    boolean oneTurnEach =
        stage.scheme() == Stage.Scheme.STAGGERED && network.stations().size() > 1 && !adaptive;
    // An external code sees whole steps only, so the error of the first cannot be estimated.
    boolean external =
        network.stations().stream().anyMatch(station -> station.blueprint().external());
    integrator = new Integrator(plan.method(), !oneTurnEach && !external, adaptive);
    firstStep =
        external && adaptive
            ? Math.min(plan.step(), (plan.end() - start) * plan.tolerance().orElseThrow())
            : plan.step();
    wanted = firstStep;
    control =
        plan.tolerance().stream()
            .mapToObj(
                tolerance ->
                    new ErrorControl(
                        network,
                        tolerance,
                        underWay
                            .flatMap(March::scales)
                            .orElseGet(
                                () ->
                                    new March.Scales(Doubles.copyOf(solution.values()), Map.of()))))
            .findFirst();
    underWay.ifPresent(this::takeUp);
  }

  private void takeUp(March march) {
    clock.moveTo(ledger.time());
    history = new History(march.history());
    integrator.continueFrom(march.rhythm());
    jumps = march.jumps();
    march.lore().ifPresent(scheme::learn);
    // A restart may have changed a fixed step, or have fixed one that adapted.
    if (control.isPresent() || (march.scales().isEmpty() && march.statedStep() == plan.step())) {
      wanted = march.nextStep();
    }
  }

  private March march() {
    return new March(
        start,
        plan.step(),
        wanted,
        jumps,
        integrator.rhythm(),
        history.points(),
        control.map(ErrorControl::scales),
        scheme.lore());
  }

  void run(Map<Scalar, Double> parameters) {
    Interval origin = Interval.steady(start, parameters);
    Signals signals =
        new Signals(
            network.stations().stream()
                .flatMap(station -> station.blueprint().signals().expressions().stream())
                .toList());
    Optional<Foresight> foresight =
        control.map(
            adaptive -> new Foresight(signals, origin, plan.end(), plan.tolerance().orElseThrow()));
    while (!clock.isDone()) {
      Ledger.StepLimit limit = ledger.stepLimit();
      if (limit.length() < 1000 * clock.resolution()) {
        throw new RunFailure(
            RunFailure.Kind.PARTICIPANT,
            "the participant "
                + limit.setter()
                + " limits the step to "
                + Numbers.brief(limit.length())
                + ", which would never reach the end");
      }
      double end =
          clock.next(
              foresight.map(ahead -> ahead.limit(clock.time(), wanted)).orElse(wanted),
              Math.min(limit.length(), plan.longestStep()));
      Interval step = origin.between(clock.time(), end, end - clock.time(), TimeRule.EULER);
      ledger.attempting(clock.shareDone(), step.duration());
      try {
        judge(step, attempt(step));
      } catch (SolveFailure failure) {
        retry(step, 0.5, failure);
      }
    }
  }

  private Attempt attempt(Interval step) {
    Solution trial = solution.copy();
    History extended = history;
    TimeRule rule = TimeRule.EULER;
    boolean rings = false;
    for (Interval interval : integrator.intervals(step)) {
      if (scheme.iterates()) {
        extended.extrapolate(network.segments(), interval.end(), trial.values());
      }
      scheme.solve(interval, trial, goal, ledger::iterated);
      rings = network.advance(interval, trial);
      extended = extended.with(interval.end(), trial.values());
      rule = interval.rule();
    }
    return new Attempt(trial, extended, rule, rings);
  }

  private void judge(Interval step, Attempt attempt) {
    Optional<Change> error =
        control.flatMap(
            scales ->
                attempt
                    .history
                    .error(attempt.rule)
                    .map(estimate -> scales.weigh(estimate, attempt.solution, integrator.order())));
    double excess = error.map(Change::relative).orElse(0.0);
    double factor = SAFETY * Math.pow(excess, -1.0 / (integrator.order() + 1));
    boolean jump = excess > 1 && step.duration() < 2 * clock.resolution() && jumps < JUMPS_IN_A_ROW;
    if (excess > 1 && !jump) {
      retry(
          step,
          Math.max(0.1, factor),
          new SolveFailure(
              "the error in "
                  + error.orElseThrow().field()
                  + " stayed "
                  + Numbers.rounded(excess, 2)
                  + " times what time.tolerance allows"));
      return;
    }
    solution.set(attempt.solution);
    clock.moveTo(step.end());

    history = attempt.history;
    integrator.accepted(attempt.rule, attempt.rings);
    jumps = jump ? jumps + 1 : 0;
    if (jump) {
      history = History.EMPTY;
      integrator.continueFrom(March.Rhythm.START);
      wanted = firstStep;
    } else if (control.isEmpty()) {
      wanted = Math.min(plan.step(), 2 * Math.max(step.duration(), wanted / 2));
    } else if (error.isPresent()) {
      // A step that barely changes is kept as it is, and with it the factorisation.
      wanted =
          Math.max(
              clock.resolution(),
              step.duration()
                  * (factor > 1 && factor < 1.2 ? 1 : Math.min(factor, integrator.growthLimit())));
    }
    ledger.accept(step, solution, Optional.of(march()), clock.isDone(), clock.isAtOutput());
  }

  private void retry(Interval step, double factor, SolveFailure failure) {
    double shortest =
        Math.max(
            clock.resolution(), plan.tolerance().isPresent() ? 0 : SHORTEST_SHARE * plan.step());
    ledger.reject();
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
