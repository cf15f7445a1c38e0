package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.function.Function;

/** One way to solve with the Jacobian of a team. */
interface JointJacobian {
  Tangent at(
      Interval interval,
      Function<CoupledSystem.Handle, Doubles> states,
      LinearSolverOptions linear);
}
