package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;

/**
 * The viscous stress. A viscosity that depends on the shear rate is regularised: the rate is at
 * least a small share of the flow's mean rate.
 */
final class ViscousStress {
  private static final double REGULARISATION = 1e-4;

  /**
   * The mean rate counts as at least this share of the yield rate. Otherwise a fluid at rest would
   * have no scale.
   */
  private static final double LEAST_OF_YIELD = 1e-12;

  private static final double LEAST = 1e-40;

  private final Equations equations;
  private final Tensor deformation;
  private final Expression law;
  private final Expression rate;
  private final boolean thins;

  ViscousStress(
      Equations equations, Vec velocity, MomentumCoefficients medium, Expression eddyViscosity) {
    this.equations = equations;
    deformation = equations.calculus().symmetricGrad(velocity);
    law = medium.viscosity().plus(eddyViscosity);
    thins = medium.mayThin();
    Expression squared = deformation.contract(deformation).times(2);
    rate =
        Rheology.thins(law) || Rheology.thins(medium.drag())
            ? squared.plus(least(squared.sqrt(), velocity).squared()).sqrt()
            : ZERO;
  }

  private Expression least(Expression shearRate, Vec velocity) {
    double size = equations.domain().mesh().extent().diagonal();
    Expression own =
        DomainMean.of(
            "shear rate",
            shearRate.plus(velocity.length().times(1e-6 / size)),
            equations.elements(),
            equations);
    return equations
        .variables()
        .byRegion(
            region -> {
              Optional<Expression> yielding =
                  equations
                      .materials()
                      .in(region)
                      .flatMap(material -> material.find(Rheology.KEY))
                      .flatMap(Rheology::yieldRate);
              // At rest there is no stress, and any viscosity will do for a first step.
              return select(
                  own,
                  own.plus(
                          yielding
                              .map(value -> value.times(LEAST_OF_YIELD))
                              .orElse(constant(LEAST)))
                      .times(REGULARISATION),
                  yielding.orElse(ONE));
            });
  }

  boolean isLinear() {
    return rate.is(0);
  }

  /** A coefficient at the regularised shear rate. */
  Expression regularised(Expression coefficient) {
    return isLinear() ? coefficient : Rheology.at(rate, coefficient);
  }

  Expression viscosity() {
    return regularised(law);
  }

  Tensor stress() {
    return deformation.times(viscosity().times(2));
  }

  /**
   * The divergence of the stress.
   *
   * @param smooth a similar viscosity whose relative gradient is used, if the true one has kinks.
   *     They would make the force jump, and Newton's method cycle
   */
  Vec laggedForce(Optional<Expression> smooth) {
    Calculus calculus = equations.calculus();
    return smooth
        .map(equations.form()::lagged)
        .map(
            other ->
                calculus
                    .div(deformation.times(other.times(2)))
                    .times(equations.form().lagged(viscosity()).over(other)))
        .orElseGet(() -> calculus.div(laggedStress()));
  }

  private Tensor laggedStress() {
    return deformation.times(equations.form().lagged(viscosity()).times(2));
  }

  /** The viscous stress, with the derivative that the nonlinear iteration should use. */
  Tensor stressToSolveFor() {
    // An eddy viscosity only grows with the shear rate, which Newton's method handles with its line
    // search.
    if (!thins) {
      return laggedStress();
    }
    Expression given = Rheology.at(Frozen.VALUE.of(rate), law);
    Tensor foreseen = PrimalDualNewton.define(equations, deformation, rate, law);
    return deformation
        .times(equations.form().lagged(given).times(2))
        .plus(foreseen.times(equations.form().lagged(viscosity().minus(given)).times(2)));
  }
}
