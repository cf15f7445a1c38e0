package dev.quartet.physics.mechanics.internal;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.numerics.internal.symbolic.Expression;

/**
 * Means over the volume of the element that a point lies in.
 *
 * @param thickness of a planar mesh
 */
record ElementMeans(Expression thickness) {
  Expression of(Expression value) {
    return Calculus.elementMean(value, thickness);
  }

  /** A value less its mean, which makes it orthogonal to constants. */
  Expression centred(Expression value) {
    return value.minus(of(value));
  }
}
