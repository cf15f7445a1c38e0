package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.terms.ExactMean;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.function.UnaryOperator;

/**
 * How much a unit of undisplaced volume holds of what an equation conserves.
 *
 * @param capacity what it gains for each unit of the unknown
 * @param change in a step
 * @param content what a velocity carries; it may need properties that the rest does not
 * @param latent a part beside those, which changes over a narrow range and so is kept at the nodes
 * @param released in a step, as by reactions
 */
public record StorageTerm(
    Expression capacity, Expression change, Content content, Latent latent, Expression released) {
  /**
   * What a unit of volume carries.
   *
   * @param gradient without the latent part
   * @param excessOver how much more it is, latent part included, than at some other value
   */
  public record Content(Vec gradient, UnaryOperator<Expression> excessOver) {
    static Content none(Calculus calculus) {
      return new Content(Vec.zero(calculus.dimension()), value -> Expression.ZERO);
    }
  }

  /** Its change in a step, and its gradient. */
  public record Latent(Expression change, Vec gradient) {}

  /** As of a concentration in some fraction of the volume: expanding the material dilutes it. */
  public static StorageTerm ofAmount(
      Component unknown, Expression capacity, Expression fraction, Equations equations) {
    Expression amount = fraction.times(unknown.value()).over(Calculus.compression());
    return plain(
        capacity.times(fraction).over(Calculus.compression()),
        new ExactMean(equations, unknown.name())
            .overStep(capacity)
            .times(amount.minus(Calculus.previous(amount))),
        new Content(
            equations
                .calculus()
                .grad(unknown.value())
                .map(slope -> slope.over(Calculus.compression())),
            other -> unknown.value().minus(other).over(Calculus.compression())));
  }

  /** As of a vessel that swells. */
  public static StorageTerm ofVolume(Expression volume, Calculus calculus) {
    return plain(volume, volume.minus(Calculus.previous(volume)), Content.none(calculus));
  }

  /** For a field that is always in balance. */
  public static StorageTerm none(Calculus calculus) {
    return plain(Expression.ZERO, Expression.ZERO, Content.none(calculus));
  }

  boolean isNone() {
    return capacity.is(0);
  }

  private static StorageTerm plain(Expression capacity, Expression change, Content content) {
    return new StorageTerm(
        capacity,
        change,
        content,
        new Latent(Expression.ZERO, Vec.zero(content.gradient.size())),
        Expression.ZERO);
  }
}
