package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Newton's method with Deuflhard's error-oriented line search (the natural monotonicity test). A
 * step is accepted if the next correction, computed with the same Jacobian, is shorter. Unlike a
 * residual norm, this test does not depend on how equations are scaled. The same correction is used
 * to test convergence.
 */
public final class Newton {
  /** The default iteration limit of a phase without a line search, which may converge linearly. */
  private static final int UNDAMPED_LIMIT = 200;

  /** The iteration limit if the caller cannot make the problem easier. */
  private static final int PATIENT_LIMIT = 60;

  /** The iteration limit if the caller can retry with a shorter step, which is then cheaper. */
  private static final int QUICK_LIMIT = 12;

  /** The same two limits for pseudo-transient continuation. */
  private static final int PSEUDO_TIME_LIMIT = 300;

  private static final int QUICK_PSEUDO_TIME_LIMIT = 40;

  /** Further iterations for a system that takes full steps, since it converges slowly at first. */
  private static final int FULL_STEP_ALLOWANCE = 20;

  /** Bounds 1 minus the convergence rate from below, to keep the error estimate finite. */
  private static final double LEAST_GAIN = 0.01;

  /**
   * Up to this contraction, all later corrections add up to no more than the last one, so that it
   * is an estimate of the error.
   */
  private static final double GOOD_CONTRACTION = 0.5;

  /**
   * Up to this contraction, convergence is fast enough to predict the size of the next correction.
   */
  private static final double FAST_CONTRACTION = 0.05;

  /** The contraction of a second simplified Newton step is about twice that of the first. */
  private static final double NEXT_CONTRACTION_FACTOR = 2;

  /**
   * A correction predicted to exceed this multiple of the tolerance will not end the solve, so it
   * need not be computed accurately.
   */
  private static final double FAR_FROM_TOLERANCE = 3;

  private final List<Segment> segments;

  private double[] noise;

  /**
   * Whether linear solves use a tight tolerance. It is set once inexact corrections have made the
   * line search fail, as happens where fields are strongly coupled.
   */
  private boolean tightLinearSolves;

  public Newton(List<Segment> segments) {
    this.segments = List.copyOf(segments);
    noise = new double[segments.size()];
  }

  /** The roundoff level of each segment at the last linearisation. */
  public double[] noise() {
    return noise.clone();
  }

  /**
   * Returns the solution or throws {@link SolveFailure}. The observer is called at each iteration.
   */
  public double[] solve(
      NonlinearSystem system,
      double[] guess,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    Search whole = new Search(system, guess, settings);
    if (system.withoutActiveSet().isEmpty()) {
      return solve(whole, observer);
    }
    Search smooth = new Search(system.withoutActiveSet().get(), guess, settings);
    if (!Arrays.equals(whole.residual, smooth.residual)) {
      // The guess has an active set, which is probably near the solution's.
      try {
        return solve(whole, observer);
      } catch (SolveFailure failure) {
        tightLinearSolves = false;
      }
    }
    double[] start = solve(smooth, observer);
    Search rest = new Search(system, start, settings);
    return Arrays.equals(rest.residual, smooth.negativeResidual(start))
        ? start
        : solve(rest, observer);
  }

  private double[] solve(Search search, Consumer<RelativeChange> observer) {
    SolverSettings settings = search.settings;
    try {
      NonlinearPhase last = settings.phases().get(settings.phases().size() - 1);
      boolean pseudoTransient = last.method() == NonlinearPhase.Method.PSEUDO_TRANSIENT;
      boolean searches =
          pseudoTransient
              || (last.method() == NonlinearPhase.Method.NEWTON && last.relaxation().isEmpty());
      for (NonlinearPhase phase :
          settings.phases().subList(0, settings.phases().size() - (searches ? 1 : 0))) {
        if (search.iterateUndamped(phase, observer)) {
          return search.x;
        }
      }
      if (!searches) {
        throw new SolveFailure(
            "after "
                + last.iterations().orElse(UNDAMPED_LIMIT)
                + " iterations of "
                + last.method().name().toLowerCase(Locale.ROOT).replace('_', '-')
                + " "
                + search.describe(search.latest));
      }
      if (pseudoTransient || search.system.needsPseudoTime()) {
        return search.iterateInPseudoTime(
            last.iterations()
                .orElse(settings.patient() ? PSEUDO_TIME_LIMIT : QUICK_PSEUDO_TIME_LIMIT),
            observer);
      }
      return search.iterate(
          last.iterations()
              .orElse(
                  (settings.patient() ? PATIENT_LIMIT : QUICK_LIMIT)
                      + (search.system.takesFullSteps() ? FULL_STEP_ALLOWANCE : 0)),
          observer);
    } catch (SingularMatrix singular) {
      throw new SolveFailure(
          "the equations do not determine "
              + labelOf(singular.unknown())
              + ", or their derivatives are not finite");
    }
  }

  private String labelOf(int unknown) {
    return Segment.containing(unknown, segments).label();
  }

  private final class Search {
    private final NonlinearSystem system;
    private final double[] start;
    private final SolverSettings settings;
    private final ResidualCriterion criterion;
    private double[] x;
    private double[] residual;
    private final Damping damping;
    private RelativeChange latest = RelativeChange.NONE;
    private final Watchdog watchdog = new Watchdog();

    /** The field whose residual was too large at the latest iteration, if any. */
    private Optional<Segment> unbalanced = Optional.empty();

    Search(NonlinearSystem system, double[] start, SolverSettings settings) {
      this.system = system;
      this.start = start;
      this.settings = settings;
      damping = new Damping(settings.patient());
      criterion = new ResidualCriterion(segments, settings.tolerance());
      x = start;
      residual = negativeResidual(start);
      int undefined = Vectors.firstNonFinite(residual);
      if (undefined >= 0) {
        throw new SolveFailure(
            "the equations of "
                + labelOf(undefined)
                + " have no finite value at the starting state");
      }
      system.reached(x, residual);
    }

    /** Iterates without a line search, and returns whether it has converged. */
    boolean iterateUndamped(NonlinearPhase phase, Consumer<RelativeChange> observer) {
      boolean renews =
          phase.method() == NonlinearPhase.Method.NEWTON
              || phase.method() == NonlinearPhase.Method.PICARD;
      Tangent jacobian = null;
      Broyden broyden = null;
      double[] step = {};
      double[] taken = {};
      for (int iteration = 0; iteration < phase.iterations().orElse(UNDAMPED_LIMIT); iteration++) {
        if (jacobian == null || renews) {
          jacobian =
              phase.method() == NonlinearPhase.Method.PICARD
                  ? system.picardMatrix(x)
                  : system.linearise(x);
          noise = jacobian.noise().toArray();
        }
        double[] plain = correction(jacobian, x, residual, true);
        step = broyden == null ? plain : broyden.next(step, taken, plain);
        if (phase.method() == NonlinearPhase.Method.BROYDEN && broyden == null) {
          broyden = new Broyden(new MeritFunction(segments, noise, start, x, step).weights());
        }
        RelativeChange change = changeOf(x, step, noise);
        observer.accept(change);
        observe(jacobian, plain);
        // With linear convergence at rate q, the remaining error is about the step over 1 - q.
        double errorPerStep =
            iteration == 0
                ? 1
                : 1 / Math.max(LEAST_GAIN, 1 - change.relative() / latest.relative());
        latest = change;
        double[] reached = Vectors.plus(x, phase.relaxation().orElse(1), step);
        boolean kinked = system.stopAtKinks(x, reached);
        taken = Vectors.minus(reached, x);
        moveTo(reached, negativeResidual(reached));
        if (!Double.isFinite(Vectors.dot(residual, residual))) {
          throw new SolveFailure("the iteration diverged while " + change.describe());
        } else if (!kinked
            && (change.relative() == 0 || change.relative() * errorPerStep <= settings.tolerance())
            && isResidualSmall(jacobian, residual)) {
          return true;
        }
      }
      return false;
    }

    double[] iterate(int limit, Consumer<RelativeChange> observer) {
      for (int iteration = 1, kinked = 0; ; iteration++) {
        Tangent jacobian = system.linearise(x);
        noise = jacobian.noise().toArray();
        double[] step = correction(jacobian, x, residual, true);
        RelativeChange change = changeOf(x, step, noise);
        observer.accept(change);
        boolean conclusive = isConclusive(jacobian) && Double.isFinite(change.relative());
        if (!conclusive) {
          observe(jacobian, step);
        }
        double[] reached = Vectors.plus(x, 1, step);
        if (system.stopAtKinks(x, reached)) {
          // This Jacobian is not valid past a kink. A melting front passes only a node or two in
          // each iteration, so such iterations are counted separately.
          kinked++;
          moveTo(reached, negativeResidual(reached));
        } else if (conclusive
            || (change.relative() <= settings.tolerance() && isResidualSmall(jacobian, residual))) {
          return reached;
        } else {
          Optional<double[]> solution = lineSearch(step, jacobian, change);
          if (solution.isPresent()) {
            return solution.get();
          }
        }
        if (iteration - kinked - watchdog.stepsAllowed() >= limit
            || kinked == 2 * limit
            || Vectors.firstNonFinite(residual) >= 0) {
          throw new SolveFailure("after " + iteration + " Newton iterations " + describe(change));
        }
      }
    }

    double[] iterateInPseudoTime(int limit, Consumer<RelativeChange> observer) {
      PseudoTransient control = new PseudoTransient(segments, x);
      for (int iteration = 0; iteration < limit && !control.hasStalled(); iteration++) {
        Tangent jacobian = system.pseudoTimeMatrix(x, control.courant());
        noise = jacobian.noise().toArray();
        double[] step;
        try {
          step = correction(jacobian, x, residual, true);
        } catch (SolveFailure unsolved) {
          control.shorten();
          continue;
        }
        latest = changeOf(x, step, noise);
        observer.accept(latest);
        observe(jacobian, step);
        if (control.isNewton()
            && latest.relative() <= settings.tolerance()
            && isResidualSmall(jacobian, residual)) {
          return Vectors.plus(x, 1, step);
        }
        Optional<double[]> taken = control.limited(x, step);
        if (taken.isPresent()) {
          double[] reached = Vectors.plus(x, 1, taken.get());
          system.stopAtKinks(x, reached);
          double[] remainder = negativeResidual(reached);
          if (Vectors.firstNonFinite(remainder) < 0) {
            moveTo(reached, remainder);
          } else {
            control.shorten();
          }
        }
      }
      throw new SolveFailure("after stepping in pseudo-time " + describe(latest));
    }

    private void observe(Tangent jacobian, double[] step) {
      criterion.observe(jacobian, x, residual, step);
      unbalanced = Optional.empty();
    }

    private boolean isResidualSmall(Tangent jacobian, double[] remainder) {
      unbalanced = criterion.violation(jacobian, remainder);
      return unbalanced.isEmpty();
    }

    private String describe(RelativeChange change) {
      return unbalanced
          .map(field -> "the residual of " + field.label() + " was still large against the data")
          .orElseGet(change::describe);
    }

    /** Whether one correction is certain to reach the solution. */
    private boolean isConclusive(Tangent jacobian) {
      return system.isLinear() && jacobian.boundsError();
    }

    /**
     * The line search: moves to an acceptable point along the step. Returns the solution if it has
     * converged.
     */
    private Optional<double[]> lineSearch(double[] step, Tangent jacobian, RelativeChange change) {
      watchdog.observe(change.relative());
      MeritFunction merit = new MeritFunction(segments, noise, start, x, step);
      double length = merit.length(step);
      double roughLength = merit.length(jacobian.estimate(residual));
      damping.beginIteration();
      while (!damping.isTooSmall()) {
        double[] trial = Vectors.plus(x, damping.factor(), step);
        double[] trialResidual = negativeResidual(trial);
        if (!Double.isFinite(Vectors.dot(trialResidual, trialResidual))) {
          damping.reduceAfterUndefinedResidual();
          continue;
        }
        // A cheap first test uses only the preconditioner, whose result the next iteration needs
        // anyway.
        double roughly = merit.length(jacobian.estimate(trialResidual)) / roughLength;
        if (roughly <= GOOD_CONTRACTION
            && roughly * change.relative() > FAR_FROM_TOLERANCE * settings.tolerance()) {
          return moveTo(trial, trialResidual);
        }
        double[] next = correction(jacobian, trial, trialResidual, false);
        double contraction = length == 0 ? 0 : merit.contraction(next);
        double left =
            damping.isFullStep() && contraction <= GOOD_CONTRACTION
                ? changeOf(trial, next, noise).relative()
                : Double.POSITIVE_INFINITY;
        if (left <= settings.tolerance()
            || (contraction <= FAST_CONTRACTION
                && left < 1
                && NEXT_CONTRACTION_FACTOR * contraction * left <= settings.tolerance())) {
          return applySimplifiedCorrection(
              trial, trialResidual, next, jacobian, left <= settings.tolerance());
        }
        if ((length == 0 || contraction > GOOD_CONTRACTION)
            && changeOf(x, step, Vectors.times(RelativeChange.STALLED_NOISE, noise)).relative()
                <= settings.tolerance()
            && isResidualSmall(jacobian, trialResidual)) {
          return Optional.of(trial);
        }
        if (damping.accepts(contraction)
            || system.takesFullSteps()
            || (damping.isFullStep() && merit.scaledFieldsContract(next))
            || (damping.isFullStep()
                && system.withoutActiveSet().isPresent()
                && watchdog.allowsFullStep())) {
          return moveTo(trial, trialResidual);
        }
        damping.reduce(length, merit.length(Vectors.plus(next, damping.factor() - 1, step)));
      }
      if (jacobian.isApproximate() && !tightLinearSolves) {
        tightLinearSolves = true;
        damping.reset();
        return Optional.empty();
      }
      throw new SolveFailure("Newton's method stalled while " + describe(change));
    }

    /**
     * Applies a simplified Newton correction that is within the tolerance, or after which the next
     * is predicted to be.
     */
    private Optional<double[]> applySimplifiedCorrection(
        double[] from,
        double[] itsResidual,
        double[] correction,
        Tangent jacobian,
        boolean withinTolerance) {
      double[] polished = Vectors.plus(from, 1, correction);
      if (system.stopAtKinks(from, polished)) {
        return moveTo(from, itsResidual);
      } else if (withinTolerance && isResidualSmall(jacobian, itsResidual)) {
        return Optional.of(polished);
      }
      double[] remainder = negativeResidual(polished);
      if (Vectors.firstNonFinite(remainder) >= 0) {
        return moveTo(from, itsResidual);
      } else if (withinTolerance) {
        return moveTo(polished, remainder);
      }
      double[] last = correction(jacobian, polished, remainder, false);
      return changeOf(polished, last, noise).relative() <= settings.tolerance()
          ? applySimplifiedCorrection(polished, remainder, last, jacobian, true)
          : moveTo(polished, remainder);
    }

    private Optional<double[]> moveTo(double[] point, double[] itsResidual) {
      x = point;
      residual = itsResidual;
      system.reached(x, residual);
      return Optional.empty();
    }

    /** -R, the right-hand side of a correction. */
    private double[] negativeResidual(double[] at) {
      double[] negated = system.residual(at);
      for (int i = 0; i < negated.length; i++) {
        negated[i] = -negated[i];
      }
      return negated;
    }

    private RelativeChange changeOf(double[] from, double[] step, double[] negligible) {
      return RelativeChange.of(segments, start, from, step, negligible);
    }

    /** Solves for -J⁻¹R. If {@code precise}, it is accurate enough for quadratic convergence. */
    private double[] correction(
        Tangent jacobian, double[] at, double[] remainder, boolean precise) {
      return jacobian.solve(
          remainder,
          new Tangent.Accuracy() {
            @Override
            public double[] scales(double[] estimate) {
              double[] scales = new double[at.length];
              for (int i = 0; i < segments.size(); i++) {
                Segment segment = segments.get(i);
                double floor = noise[i] / settings.tolerance();
                Arrays.fill(
                    scales,
                    segment.offset(),
                    segment.end(),
                    Math.max(floor, Math.max(segment.spread(at), segment.rms(estimate))));
              }
              return scales;
            }

            @Override
            public double tolerance(double[] estimate) {
              double size = changeOf(at, estimate, noise).relative();
              if (isConclusive(jacobian)) {
                return ForcingTerms.forLinearProblem(size, settings.tolerance());
              } else if (tightLinearSolves) {
                return ForcingTerms.TIGHT;
              }
              return precise
                  ? ForcingTerms.forStep(size, settings.tolerance())
                  : ForcingTerms.forSimplifiedCorrection(size, settings.tolerance());
            }
          });
    }
  }
}
