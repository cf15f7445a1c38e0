package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.ReferenceCoordinate;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.List;

/**
 * The consistent thermal strain: its least-squares fit by the polynomials that an element's own
 * strain has. No displacement can match the rest, which would appear as a stress that oscillates
 * within each element. The fit keeps the element's mean.
 *
 * <p>The other elements take the thermal strain as it is. {@link HybridStress} projects by itself,
 * and the strains of the rest have terms of the temperature's degree.
 */
record ThermalStrainProjection(ElementType type, Calculus calculus, ElementMeans means) {
  Tensor of(Tensor thermal) {
    return switch (type) {
      case TRI3, TET4, PYRAMID5 -> linearAlong(thermal);
      case TRI6 -> linearAlong(thermal, 0, 1);
      case TET10 -> linearAlong(thermal, 0, 1, 2);
      case WEDGE6 -> inWedge(thermal);
      default -> thermal;
    };
  }

  /** The strain along the height varies over the triangle, and the others along the height. */
  private Tensor inWedge(Tensor thermal) {
    Tensor height = Tensor.outer(calculus.elementAxis(2));
    Expression along = height.contract(thermal);
    return linearAlong(thermal, 2)
        .plus(height.times(linearAlong(along, 0, 1).minus(linearAlong(along, 2))));
  }

  private Tensor linearAlong(Tensor value, int... axes) {
    return Tensor.of(3, 3, (i, j) -> linearAlong(value.get(i, j), axes));
  }

  /** The fit that is linear along some reference axes, and constant along the others. */
  private Expression linearAlong(Expression value, int... axes) {
    if (value.isConstant()) {
      return value;
    }
    return means.of(value).plus(axes.length == 0 ? ZERO : variation(value, axes));
  }

  private Expression variation(Expression value, int[] axes) {
    List<Expression> shapes =
        Arrays.stream(axes).mapToObj(k -> means.centred(new ReferenceCoordinate(k).of())).toList();
    Tensor gram =
        Tensor.of(
            axes.length,
            axes.length,
            (i, j) -> means.of(shapes.get(Math.min(i, j)).times(shapes.get(Math.max(i, j)))));
    return gram.inverse()
        .dot(Vec.of(axes.length, i -> means.of(shapes.get(i).times(value))))
        .dot(new Vec(shapes));
  }
}
