package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.function.Function;

/**
 * What a flow contributes to the equations of the fields that it carries.
 *
 * @param incompressible whether the velocity is solved for as free of divergence
 * @param movesMesh whether the mesh moves with the fluid, so that there is no advection
 * @param dissipation the viscous heating, per volume and time
 */
public record FlowEffects(
    boolean incompressible, boolean movesMesh, Expression dissipation, Mixing mixing) {
  public static final FlowEffects NONE =
      new FlowEffects(false, false, Expression.ZERO, Mixing.NONE);

  /** One of the effects, taken in each region from the flow that is there. */
  public static Expression of(Equations equations, Function<FlowEffects, Expression> part) {
    return equations.variables().byRegion(region -> part.apply(in(equations, region)));
  }

  public static FlowEffects in(Equations equations, int region) {
    return equations.variables().isPrescribed(StandardFields.VELOCITY)
        ? NONE
        : equations.context().coupledFields().flowEffects(StandardFields.VELOCITY, region);
  }
}
