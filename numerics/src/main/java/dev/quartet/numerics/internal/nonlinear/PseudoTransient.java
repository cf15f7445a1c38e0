package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Optional;
import java.util.function.Consumer;

/** Pseudo-transient continuation with local time steps. Each step is one linear solve. */
final class PseudoTransient {
  private PseudoTransient() {}

  /** Returns the steady state, or throws {@link SolveFailure} after {@code limit} steps. */
  static double[] solve(NewtonState state, int limit, Consumer<RelativeChange> observer) {
    NonlinearSystem system = state.system;
    double tolerance = state.settings.tolerance();
    CourantControl control = new CourantControl(state.segments, state.x());
    RelativeChange latest = RelativeChange.NONE;
    for (int iteration = 0; iteration < limit && !control.hasStalled(); iteration++) {
      Tangent jacobian = state.adopt(system.pseudoTimeMatrix(state.x(), control.courant()));
      double[] step;
      try {
        step = state.step(jacobian);
      } catch (SolveFailure unsolved) {
        control.shorten();
        continue;
      }
      latest = state.changeOf(state.x(), step);
      observer.accept(latest);
      state.observe(jacobian, step);
      if (control.isNewton()
          && latest.relative() <= tolerance
          && state.isResidualSmall(jacobian, state.residual())) {
        return Vectors.plus(state.x(), 1, step);
      }
      Optional<double[]> taken = control.limited(state.x(), step);
      if (taken.isPresent()) {
        double[] reached = Vectors.plus(state.x(), 1, taken.get());
        system.stopAtKinks(state.x(), reached);
        double[] remainder = state.negativeResidual(reached);
        if (Vectors.firstNonFinite(remainder) < 0) {
          state.moveTo(reached, remainder);
        } else {
          control.shorten();
        }
      }
    }
    throw new SolveFailure("after stepping in pseudo-time " + state.describe(latest));
  }
}
