package dev.quartet.model.internal.advection;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The vector τ u of streamline-upwind Petrov-Galerkin (SUPG) stabilisation, whose test function is
 * v + τ u · grad v.
 */
public record SupgParameter(Calculus calculus, Vec velocity) {
  /** Below this cell Péclet number the Galerkin form of a flow needs no stabilisation. */
  private static final double RESOLVED = 2;

  /** Full upwinding: half a node spacing along the flow. */
  Vec fullUpwind() {
    return by(ONE);
  }

  /**
   * Full upwinding times Pe²/(4 + Pe²). That is the smallest smooth factor that keeps linear
   * elements free of oscillations, and it hardly changes a resolved solution.
   *
   * @param carried the derivative of the advected amount with respect to the unknown
   */
  public Vec asNeeded(Tensor diffusivity, Expression carried) {
    Expression speedSquared = velocity.dot(velocity);
    Expression alongFlow =
        diffusivity.equals(Tensor.identity(velocity.size()).times(diffusivity.get(0, 0)))
            ? diffusivity.get(0, 0)
            : velocity.dot(diffusivity.dot(velocity)).over(speedSquared);
    Expression inversePeclet = alongFlow.times(crossings()).over(carried.times(speedSquared));
    return by(
        select(
            inversePeclet.lessThan(constant(1e4)),
            ONE.over(ONE.plus(inversePeclet.squared().times(4))),
            ZERO));
  }

  /** The cell Péclet number, for half the node spacing along the flow. */
  public Expression peclet(Expression diffusivity, Expression carried) {
    return select(
        crossings(),
        carried.times(velocity.dot(velocity)).over(diffusivity.times(crossings())),
        ZERO);
  }

  /**
   * How far the cell Péclet number exceeds what the Galerkin form resolves; 0 where it does not.
   */
  public Expression excessPeclet(Expression diffusivity, Expression carried) {
    Expression peclet = peclet(diffusivity, carried);
    return select(constant(RESOLVED).lessThan(peclet), peclet.minus(constant(RESOLVED)), ZERO);
  }

  /** As {@link #asNeeded} for that excess, so it is exactly zero on a mesh that is fine enough. */
  public Vec beyondResolved(Expression diffusivity, Expression carried) {
    Expression excess = excessPeclet(diffusivity, carried).squared();
    return by(excess.over(excess.plus(constant(4))));
  }

  /** Twice the speed over the node spacing along the flow. */
  public Expression crossings() {
    return velocity.dot(calculus.metric().dot(velocity)).sqrt();
  }

  private Vec by(Expression share) {
    Expression moving = constant(1e-100).lessThan(velocity.dot(velocity));
    return velocity.map(
        component -> select(moving, component.times(share.over(crossings())), ZERO));
  }
}
