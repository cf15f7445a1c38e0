package dev.quartet.physics.flow.internal;

import static dev.quartet.model.internal.value.MathFunction.EXP;
import static dev.quartet.model.internal.value.MathFunction.TANH;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.MAX;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.MIN;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.function.UnaryOperator;

/**
 * The closure of Menter's shear-stress transport model, in the form of Menter, Kuntz and Langtry
 * (2003). All viscosities here are kinematic.
 *
 * @param logK the logarithm of the turbulent kinetic energy k
 * @param logOmega that of the specific dissipation rate ω
 * @param strainRate S, the invariant sqrt(2 D : D)
 * @param y the distance from the wall
 * @param stretching see {@link WallDistance#stretching}
 * @param lagged marks what Picard's method takes from the last iterate. What is left only damps
 */
record Sst(
    Calculus calculus,
    Expression logK,
    Expression logOmega,
    Expression strainRate,
    Expression viscosity,
    Expression y,
    Expression stretching,
    UnaryOperator<Expression> lagged) {
  static final String LOG_K = "log_k";
  static final String LOG_OMEGA = "log_omega";

  static final double BETA_STAR = 0.09;
  static final double BETA_1 = 0.075;
  static final double KAPPA = 0.41;
  private static final double BETA_2 = 0.0828;
  private static final double GAMMA_1 = 5.0 / 9;
  private static final double GAMMA_2 = 0.44;
  private static final double SIGMA_K_1 = 0.85;
  private static final double SIGMA_K_2 = 1;
  private static final double SIGMA_OMEGA_1 = 0.5;
  private static final double SIGMA_OMEGA_2 = 0.856;
  private static final double A_1 = 0.31;
  private static final double PRODUCTION_LIMIT = 10;

  /**
   * Where turbulence dies out, a small source keeps the eddy viscosity at this share of the
   * molecular one. The logarithm of k would have no steady state without it.
   */
  private static final double LEAST_VISCOSITY_RATIO = 1e-4;

  /** Beyond this argument, both blending functions are 1. */
  private static final Expression SATURATED = constant(10);

  Expression k() {
    return EXP.of(logK);
  }

  Expression omega() {
    return EXP.of(logOmega);
  }

  Expression eddyViscosity() {
    return k().over(limitedOmega());
  }

  private Expression limitedOmega() {
    return MAX.of(omega(), lagged.apply(strainRate.times(f2())).times(1 / A_1));
  }

  Expression diffusivityOfK() {
    return viscosity.plus(blend(SIGMA_K_1, SIGMA_K_2).times(eddyViscosity()));
  }

  Expression diffusivityOfOmega() {
    return viscosity.plus(blend(SIGMA_OMEGA_1, SIGMA_OMEGA_2).times(eddyViscosity()));
  }

  /** The production by shear, divided by k. */
  Expression production() {
    return MIN.of(
        strainRate.squared().over(limitedOmega()), omega().times(PRODUCTION_LIMIT * BETA_STAR));
  }

  /** The dissipation less the sustaining source, divided by k. */
  Expression dissipation() {
    return omega()
        .times(BETA_STAR)
        .times(ONE.minus(viscosity.times(omega()).times(LEAST_VISCOSITY_RATIO).over(k())));
  }

  /** The production of ω, divided by ω. */
  Expression productionOfOmega() {
    return blend(GAMMA_1, GAMMA_2).times(production()).times(limitedOmega()).over(omega());
  }

  Expression dissipationOfOmega() {
    return blend(BETA_1, BETA_2).times(omega());
  }

  /** The cross-diffusion term, divided by ω. */
  Expression crossDiffusion() {
    return ONE.minus(f1()).times(2 * SIGMA_OMEGA_2).times(k().over(omega())).times(gradients());
  }

  private Expression gradients() {
    return calculus.grad(logK).dot(calculus.grad(logOmega)).times(stretching.squared());
  }

  private Expression blend(double inner, double outer) {
    return constant(outer).plus(lagged.apply(f1()).times(inner - outer));
  }

  private Expression f1() {
    // 4 σ k / (CD y²) is 2 / (y² grad ln k · grad ln ω), which needs no constant with units.
    Expression limit =
        constant(2).over(MAX.of(gradients().times(y.squared()), constant(2).over(SATURATED)));
    return TANH.of(MIN.of(MAX.of(lengthRatio(), sublayerRatio()), limit).squared().squared());
  }

  private Expression f2() {
    return TANH.of(MIN.of(MAX.of(lengthRatio().times(2), sublayerRatio()), SATURATED).squared());
  }

  private Expression lengthRatio() {
    return k().sqrt().over(omega().times(y).times(BETA_STAR));
  }

  private Expression sublayerRatio() {
    return viscosity.times(500).over(y.squared().times(omega()));
  }
}
