package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.function.Function;

/**
 * What a flow does to whatever it carries, in terms of variables.
 *
 * @param incompressible whether the velocity is solved for as one that is free of divergence
 * @param movesMesh whether the mesh goes with it, so that nothing is carried through the mesh
 * @param dissipation the heat that friction makes, per volume and time
 */
public record FlowEffects(
    boolean incompressible, boolean movesMesh, Expression dissipation, Expression eddyDiffusivity) {
  public static final FlowEffects NONE =
      new FlowEffects(false, false, Expression.ZERO, Expression.ZERO);

  /** Something of whichever flow there is in each region. */
  public static Expression of(Equations equations, Function<FlowEffects, Expression> part) {
    return equations.variables().byRegion(region -> part.apply(in(equations, region)));
  }

  public static FlowEffects in(Equations equations, int region) {
    return equations.variables().isPrescribed(StandardFields.VELOCITY)
        ? NONE
        : equations.context().coupledFields().flowEffects(StandardFields.VELOCITY, region);
  }
}
