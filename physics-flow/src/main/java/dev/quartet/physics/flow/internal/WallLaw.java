package dev.quartet.physics.flow.internal;

import static dev.quartet.model.internal.value.MathFunction.EXP;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.LOG;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.numerics.internal.symbolic.Expression;

/**
 * The law of the wall, for any y+. The flow at the nodes of a wall stands for that at a small
 * offset from it, within the first cell, and this law describes the layer in between.
 *
 * @param offset the thickness of that layer
 * @param viscosity kinematic
 * @param frictionVelocity the velocity scale of the layer
 */
record WallLaw(Expression offset, Expression viscosity, Expression frictionVelocity) {
  /** The offset, as a share of the height of the cells at the wall. */
  static final double OFFSET = 0.5;

  /** With this constant, Reichardt's law tends to ln(y+)/κ + 5.2. */
  private static final double REICHARDT = 7.4;

  /**
   * In the sublayer ω is 6 ν / (β y²). A smaller factor, and this exponent of the blend, make the
   * friction in a channel depend least on y+.
   */
  private static final double VISCOUS_OMEGA = 5;

  private static final double BLEND = 1.5;

  /** Keeps y+/u+ defined where the fluid rests. */
  private static final double LEAST_Y_PLUS = 1e-3;

  /**
   * The law for a wall shear stress of about {@code stress}, divided by the density. Where the flow
   * separates that stress vanishes, and k gives the velocity scale.
   */
  static Expression velocityScale(Expression stress, Expression k) {
    return stress.squared().plus(k.squared().times(Sst.BETA_STAR)).sqrt().sqrt();
  }

  Expression yPlus() {
    return offset.times(frictionVelocity).over(viscosity).plus(constant(LEAST_Y_PLUS));
  }

  /** The wall shear stress over the density, for each unit of the speed at the offset. */
  Expression friction() {
    Expression y = yPlus();
    Expression damping =
        ONE.minus(EXP.of(y.times(-1.0 / 11)))
            .minus(y.times(1.0 / 11).times(EXP.of(y.times(-1.0 / 3))));
    Expression uPlus =
        LOG.of(ONE.plus(y.times(Sst.KAPPA))).times(1 / Sst.KAPPA).plus(damping.times(REICHARDT));
    return viscosity.over(offset).times(y.over(uPlus));
  }

  /** ω at the offset: a blend of the viscous and the logarithmic layer. */
  Expression omega() {
    Expression viscous = viscosity.times(VISCOUS_OMEGA / Sst.BETA_1).over(offset.squared());
    Expression logarithmic =
        frictionVelocity.over(offset.times(Math.sqrt(Sst.BETA_STAR) * Sst.KAPPA));
    return viscous
        .pow(constant(BLEND))
        .plus(logarithmic.pow(constant(BLEND)))
        .pow(constant(1 / BLEND));
  }

  /** The layer's resistance to a scalar of some diffusivity, in time per length, by Kader's law. */
  Expression resistance(Expression diffusivity) {
    Expression prandtl = viscosity.over(diffusivity.plus(viscosity.times(1e-9)));
    Expression y = yPlus();
    Expression conduction = prandtl.times(y);
    Expression shift =
        MathFunction.CBRT
            .of(prandtl)
            .times(3.85)
            .minus(constant(1.3))
            .squared()
            .plus(LOG.of(prandtl).times(2.12));
    Expression logarithmic = LOG.of(ONE.plus(y)).times(2.12).plus(shift);
    Expression gamma =
        conduction
            .squared()
            .squared()
            .times(0.01)
            .over(ONE.plus(prandtl.squared().times(conduction).times(5)))
            .plus(constant(1e-12));
    Expression tPlus =
        conduction
            .times(EXP.of(gamma.negated()))
            .plus(logarithmic.times(EXP.of(constant(-1).over(gamma))));
    return offset.over(viscosity).times(tPlus.over(y));
  }
}
