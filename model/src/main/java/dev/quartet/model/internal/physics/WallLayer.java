package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The layer at a wall that a wall law describes, as a carried field sees it. The field's nodes on
 * the wall hold the wall's own value, so its drop across the layer is spread over the first cell.
 * The fluid in that cell lies beyond the layer, and carries the value without that drop.
 *
 * @param indicator falls from 1 on the walls to 0 across the cells beside them
 * @param reach the vector whose product with a field's gradient is the drop across the layer
 */
public record WallLayer(Expression indicator, Vec reach) {
  public static WallLayer none(int dimension) {
    return new WallLayer(Expression.ZERO, Vec.zero(dimension));
  }

  /** An interpolated field, less its value in the fluid. */
  public Expression excess(Calculus calculus, Expression field) {
    return indicator.times(reach.dot(calculus.grad(field)));
  }

  /** The gradient of the {@link #excess}, with the reach taken as constant in each cell. */
  public Vec excessGradient(Calculus calculus, Expression field) {
    Vec gradient = calculus.grad(field);
    return calculus
        .grad(indicator)
        .times(reach.dot(gradient))
        .plus(gradient.map(slope -> indicator.times(reach.dot(calculus.grad(slope)))));
  }
}
