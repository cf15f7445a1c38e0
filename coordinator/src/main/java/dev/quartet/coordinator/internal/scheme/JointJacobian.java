package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.function.Function;

/** A way to form the Jacobian of a {@link SubsystemGroup} and to solve with it. */
interface JointJacobian {
  Tangent at(
      Interval interval,
      Function<CoupledSystem.Handle, Doubles> states,
      LinearSolverOptions linear);
}
