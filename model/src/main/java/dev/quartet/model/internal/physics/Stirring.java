package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.function.Function;

/**
 * What a flow does to whatever it carries, in terms of variables.
 *
 * @param movesMesh whether the mesh goes with it, so that nothing is carried through the mesh
 * @param dissipation the heat that friction makes, per volume and time
 */
public record Stirring(boolean movesMesh, Expression dissipation, Expression eddyDiffusivity) {
  public static final Stirring NONE = new Stirring(false, Expression.ZERO, Expression.ZERO);

  /** The velocity through the mesh. */
  public static Vec carrier(Equations equations) {
    return equations
        .vectorOrZero(Vocabulary.VELOCITY)
        .times(of(equations, stirring -> stirring.movesMesh ? Expression.ZERO : Expression.ONE));
  }

  /** Something of whichever flow there is in each region. */
  public static Expression of(Equations equations, Function<Stirring, Expression> part) {
    return equations.byRegion(
        region ->
            part.apply(
                equations.stated.scope.isPrescribed(Vocabulary.VELOCITY)
                    ? NONE
                    : equations.context().surroundings().stirring(region)));
  }
}
