package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.LinearChoice;
import dev.quartet.numerics.internal.solve.Tangent;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.function.Function;

/** One way to solve with the Jacobian of a team. */
interface JointJacobian {
  Tangent at(Interval interval, Function<Network.Station, Doubles> states, LinearChoice linear);
}
