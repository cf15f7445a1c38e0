package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Newton's method with Deuflhard's error-oriented line search (the natural monotonicity test). A
 * step is accepted if the next correction, computed with the same Jacobian, is shorter. Unlike a
 * residual norm, this test does not depend on how equations are scaled. The same correction is used
 * to test convergence.
 */
final class DampedNewton {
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

  private final NewtonState state;
  private final NonlinearSystem system;
  private final double tolerance;
  private final Damping damping;
  private final Watchdog watchdog = new Watchdog();

  DampedNewton(NewtonState state) {
    this.state = state;
    system = state.system;
    tolerance = state.settings.tolerance();
    damping = new Damping(state.settings.patient());
  }

  /** Returns the solution, or throws {@link SolveFailure} after about {@code limit} iterations. */
  double[] solve(int limit, Consumer<RelativeChange> observer) {
    for (int iteration = 1, kinked = 0; ; iteration++) {
      Tangent jacobian = state.adopt(system.linearise(state.x()));
      double[] step = state.step(jacobian);
      RelativeChange change = state.changeOf(state.x(), step);
      observer.accept(change);
      boolean conclusive = state.isConclusive(jacobian) && Double.isFinite(change.relative());
      if (!conclusive) {
        state.observe(jacobian, step);
      }
      double[] reached = Vectors.plus(state.x(), 1, step);
      if (system.stopAtKinks(state.x(), reached)) {
        // This Jacobian is not valid past a kink. A melting front passes only a node or two in
        // each iteration, so such iterations are counted separately.
        kinked++;
        state.moveTo(reached, state.negativeResidual(reached));
      } else if (conclusive
          || (change.relative() <= tolerance
              && state.isResidualSmall(jacobian, state.residual()))) {
        return reached;
      } else {
        Optional<double[]> solution = lineSearch(step, jacobian, change);
        if (solution.isPresent()) {
          return solution.get();
        }
      }
      if (iteration - kinked - watchdog.stepsAllowed() >= limit
          || kinked == 2 * limit
          || Vectors.firstNonFinite(state.residual()) >= 0) {
        throw new SolveFailure(
            "after " + iteration + " Newton iterations " + state.describe(change));
      }
    }
  }

  /**
   * The line search: moves to an acceptable point along the step. Returns the solution if it has
   * converged.
   */
  private Optional<double[]> lineSearch(double[] step, Tangent jacobian, RelativeChange change) {
    watchdog.observe(change.relative());
    MeritFunction merit = state.merit(step);
    double length = merit.length(step);
    double roughLength = merit.length(jacobian.estimate(state.residual()));
    damping.beginIteration();
    while (!damping.isTooSmall()) {
      double[] trial = Vectors.plus(state.x(), damping.factor(), step);
      double[] trialResidual = state.negativeResidual(trial);
      if (!Double.isFinite(Vectors.dot(trialResidual, trialResidual))) {
        damping.reduceAfterUndefinedResidual();
        continue;
      }
      // A cheap first test uses only the preconditioner, whose result the next iteration needs
      // anyway.
      double roughly = merit.length(jacobian.estimate(trialResidual)) / roughLength;
      if (roughly <= GOOD_CONTRACTION
          && roughly * change.relative() > FAR_FROM_TOLERANCE * tolerance) {
        return moveTo(trial, trialResidual);
      }
      double[] next = state.simplifiedCorrection(jacobian, trial, trialResidual);
      double contraction = length == 0 ? 0 : merit.contraction(next);
      double left =
          damping.isFullStep() && contraction <= GOOD_CONTRACTION
              ? state.changeOf(trial, next).relative()
              : Double.POSITIVE_INFINITY;
      if (left <= tolerance
          || (contraction <= FAST_CONTRACTION
              && left < 1
              && NEXT_CONTRACTION_FACTOR * contraction * left <= tolerance)) {
        return applySimplifiedCorrection(trial, trialResidual, next, jacobian, left <= tolerance);
      }
      if ((length == 0 || contraction > GOOD_CONTRACTION)
          && state.isNearRoundoff(step)
          && state.isResidualSmall(jacobian, trialResidual)) {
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
    if (jacobian.isApproximate() && state.tightenLinearSolves()) {
      damping.reset();
      return Optional.empty();
    }
    throw new SolveFailure("Newton's method stalled while " + state.describe(change));
  }

  /**
   * Applies a simplified Newton correction that is within the tolerance, or after which the next is
   * predicted to be.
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
    } else if (withinTolerance && state.isResidualSmall(jacobian, itsResidual)) {
      return Optional.of(polished);
    }
    double[] remainder = state.negativeResidual(polished);
    if (Vectors.firstNonFinite(remainder) >= 0) {
      return moveTo(from, itsResidual);
    } else if (withinTolerance) {
      return moveTo(polished, remainder);
    }
    double[] last = state.simplifiedCorrection(jacobian, polished, remainder);
    return state.changeOf(polished, last).relative() <= tolerance
        ? applySimplifiedCorrection(polished, remainder, last, jacobian, true)
        : moveTo(polished, remainder);
  }

  private Optional<double[]> moveTo(double[] point, double[] itsResidual) {
    state.moveTo(point, itsResidual);
    return Optional.empty();
  }
}
