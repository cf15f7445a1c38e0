package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.terms.ExactMean;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.function.UnaryOperator;

/**
 * The amount of the conserved quantity in a unit of undisplaced volume, such as enthalpy.
 *
 * @param capacity its derivative with respect to the unknown
 * @param change its change in a step
 * @param content the amount that a velocity carries, which may need further properties
 * @param latent a further part that changes over a narrow range, and so is lumped at the nodes
 * @param released the amount set free in a step, as by reactions
 */
public record StorageTerm(
    Expression capacity, Expression change, Content content, Latent latent, Expression released) {
  /**
   * The amount that a unit of volume carries.
   *
   * @param gradient its gradient, without the latent part
   * @param excessOver the amount, latent part included, minus the amount at another value of the
   *     unknown
   */
  public record Content(Vec gradient, UnaryOperator<Expression> excessOver) {
    static Content none(Calculus calculus) {
      return new Content(Vec.zero(calculus.dimension()), value -> Expression.ZERO);
    }
  }

  /** The latent part's change in a step, and its gradient. */
  public record Latent(Expression change, Vec gradient) {}

  /** For a concentration in some fraction of the volume. Expansion of the material dilutes it. */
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

  /** For the volume of a compliant vessel. */
  public static StorageTerm ofVolume(Expression volume, Calculus calculus) {
    return plain(volume, volume.minus(Calculus.previous(volume)), Content.none(calculus));
  }

  /** For a field without a time derivative. */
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
