package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.function.BiFunction;

/**
 * Keeps an outlet stable when fluid comes back in, by the directional do-nothing condition: a
 * traction of ½ ρ min(u·n, 0) u takes away the kinetic energy that would enter.
 *
 * <p>That traction would also disturb a boundary that drives the flow by its pressure. So it is
 * scaled down where nothing leaves the boundary, or where the flow is parallel to the normal, as a
 * developed flow is.
 */
final class Backflow {
  /** With this much outflow for each unit of inflow, a boundary is fully an outlet. */
  private static final double OUTLET = 0.2;

  /** With this much tangential speed for each unit of speed, a flow is not developed. */
  private static final double UNDEVELOPED = 0.02;

  private Backflow() {}

  static void addTo(Equations equations, int[] faces, Expression density) {
    if (density.is(0) || faces.length == 0) {
      return;
    }
    Field velocity = equations.fields().get(StandardFields.VELOCITY);
    Vec u = velocity.vector();
    Vec normal = equations.calculus().normal();
    Expression outward = u.dot(normal);
    Expression inward = Arithmetic.MAX.of(outward.negated(), ZERO);
    Cells cells = Cells.faces(Arrays.stream(faces));
    BiFunction<String, Expression, Expression> mean =
        (what, value) ->
            DomainMean.of(what + " at outlet " + Arrays.hashCode(faces), value, cells, equations);
    Expression share =
        ramp(
                mean.apply("outflow", outward.plus(inward)),
                mean.apply("inflow", inward).times(OUTLET))
            .times(
                ramp(
                        mean.apply("tangential speed", u.minus(normal.times(outward)).length()),
                        mean.apply("speed", u.length()).times(UNDEVELOPED))
                    .squared());
    Vec traction = u.times(share.times(density).times(equations.form().lagged(inward)).times(-0.5));
    for (int axis = 0; axis < u.size(); axis++) {
      equations.boundaries().balance(velocity.component(axis)).addFlux(faces, traction.get(axis));
    }
  }

  /** Rises from 0 to 1 as a value reaches a threshold. */
  private static Expression ramp(Expression value, Expression threshold) {
    return select(value.lessThan(threshold), value.over(threshold), ONE);
  }
}
