package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * How much a unit of undisplaced volume holds of what an equation conserves.
 *
 * @param capacity what it gains for each unit of the unknown
 * @param change in a step
 * @param gradient of what it holds, which a velocity carries; it may need properties that the rest
 *     does not
 * @param latent a part beside those, which changes over a narrow range and so is kept at the nodes
 * @param released in a step, as by reactions
 */
public record Store(
    Expression capacity, Expression change, Vec gradient, Latent latent, Expression released) {

  /** Its change in a step, and its gradient. */
  public record Latent(Expression change, Vec gradient) {}

  /** As of a concentration in some fraction of the volume: expanding the material dilutes it. */
  public static Store ofAmount(
      Component unknown, Expression capacity, Expression fraction, Calculus calculus) {
    Expression amount = fraction.times(unknown.value()).over(Calculus.compression());
    return plain(
        capacity.times(fraction).over(Calculus.compression()),
        Calculus.meanOverStep(capacity).times(amount.minus(Calculus.previous(amount))),
        calculus.grad(unknown.value()).map(slope -> slope.over(Calculus.compression())));
  }

  /** As of a vessel that swells. */
  public static Store ofVolume(Expression volume, Calculus calculus) {
    return plain(volume, volume.minus(Calculus.previous(volume)), Vec.zero(calculus.dimension()));
  }

  /** For a field that is always in balance. */
  public static Store none(Calculus calculus) {
    return plain(Expression.ZERO, Expression.ZERO, Vec.zero(calculus.dimension()));
  }

  boolean isNone() {
    return capacity.is(0);
  }

  private static Store plain(Expression capacity, Expression change, Vec gradient) {
    return new Store(
        capacity,
        change,
        gradient,
        new Latent(Expression.ZERO, Vec.zero(gradient.size())),
        Expression.ZERO);
  }
}
