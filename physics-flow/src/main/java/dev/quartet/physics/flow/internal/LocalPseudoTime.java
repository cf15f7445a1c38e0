package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.advection.SupgParameter;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The term of pseudo-transient continuation with a local step. It is zero in the residual, and adds
 * a mass matrix to the Jacobian.
 */
final class LocalPseudoTime {
  private LocalPseudoTime() {}

  /** {@code rate} is the inverse of the local step at a Courant number of 1. */
  static Expression term(Component unknown, Expression rate) {
    return damping(unknown, Scalar.INVERSE_COURANT.of().times(rate));
  }

  /** Zero, but with this derivative by the unknown. */
  static Expression damping(Component unknown, Expression derivative) {
    return Frozen.VALUE
        .of(derivative)
        .times(unknown.value().minus(Frozen.VALUE.of(unknown.value())));
  }

  /** Adds the term to the momentum equation, with the time in which the fluid crosses a cell. */
  static void addToMomentum(Equations equations, Expression density) {
    Field velocity = equations.fields().get(StandardFields.VELOCITY);
    Expression rate = crossingRate(equations).times(density);
    for (int axis = 0; axis < velocity.components(); axis++) {
      equations.add(term(velocity.component(axis), rate).times(velocity.component(axis).test()));
    }
  }

  /** The speed over the length of an element along the flow. */
  static Expression crossingRate(Equations equations) {
    Vec velocity = equations.fields().get(StandardFields.VELOCITY).vector();
    return new SupgParameter(equations.calculus(), velocity)
        .crossings()
        .times(0.5 / Flow.order(equations.domain()));
  }
}
