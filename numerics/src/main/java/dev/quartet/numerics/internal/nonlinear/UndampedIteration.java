package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Locale;
import java.util.function.Consumer;

/** The iterations without a line search: Picard, modified Newton, Broyden and relaxed Newton. */
final class UndampedIteration {
  /** The default iteration limit. It is high because convergence may be linear. */
  private static final int LIMIT = 200;

  /** Bounds 1 minus the convergence rate from below, to keep the error estimate finite. */
  private static final double LEAST_GAIN = 0.01;

  /** The first Jacobian is inexact, so its step may be this many times the tolerance at the end. */
  private static final double PLAIN_MARGIN = 100;

  private final NewtonState state;
  private final NonlinearSystem system;
  private final double tolerance;
  private RelativeChange latest = RelativeChange.NONE;

  UndampedIteration(NewtonState state) {
    this.state = state;
    system = state.system;
    tolerance = state.settings.tolerance();
  }

  /** Runs one phase, and returns whether it has converged. */
  boolean iterate(NonlinearPhase phase, Consumer<RelativeChange> observer) {
    boolean renews =
        phase.method() == NonlinearPhase.Method.NEWTON
            || phase.method() == NonlinearPhase.Method.PICARD;
    Tangent jacobian = null;
    Broyden broyden = null;
    double[] step = {};
    double[] taken = {};
    for (int iteration = 0; iteration < limitOf(phase); iteration++) {
      if (jacobian == null || renews) {
        jacobian =
            state.adopt(
                phase.method() == NonlinearPhase.Method.PICARD
                    ? system.picardMatrix(state.x())
                    : system.linearise(state.x()));
      }
      double[] plain = state.step(jacobian);
      step = broyden == null ? plain : broyden.next(step, taken, plain);
      if (phase.method() == NonlinearPhase.Method.BROYDEN && broyden == null) {
        broyden = new Broyden(state.merit(step).weights());
      }
      RelativeChange change = state.changeOf(state.x(), step);
      observer.accept(change);
      // After a wild iterate, Broyden's updates can shrink the step to nothing far from a solution.
      boolean confirmed =
          broyden == null
              || state.changeOf(state.x(), plain).relative() <= PLAIN_MARGIN * tolerance;
      state.observe(jacobian, plain);
      // With linear convergence at rate q, the remaining error is about the step over 1 - q.
      double errorPerStep =
          iteration == 0 ? 1 : 1 / Math.max(LEAST_GAIN, 1 - change.relative() / latest.relative());
      latest = change;
      double[] reached = Vectors.plus(state.x(), phase.relaxation().orElse(1), step);
      boolean kinked = system.stopAtKinks(state.x(), reached);
      taken = Vectors.minus(reached, state.x());
      state.moveTo(reached, state.negativeResidual(reached));
      if (!Double.isFinite(Vectors.dot(state.residual(), state.residual()))) {
        throw new SolveFailure("the iteration diverged while " + change.describe());
      } else if (!kinked
          && confirmed
          && (change.relative() == 0 || change.relative() * errorPerStep <= tolerance)
          && state.isResidualSmall(jacobian, state.residual())) {
        return true;
      }
    }
    return false;
  }

  /** The failure to report if the last phase has not converged. */
  SolveFailure failure(NonlinearPhase last) {
    String method = last.method().name().toLowerCase(Locale.ROOT).replace('_', '-');
    return new SolveFailure(
        "after " + limitOf(last) + " iterations of " + method + " " + state.describe(latest));
  }

  private static int limitOf(NonlinearPhase phase) {
    return phase.iterations().orElse(LIMIT);
  }
}
