package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The PSPG, SUPG and grad-div terms that a linear velocity needs beside a linear pressure. Each is
 * a multiple of a residual.
 */
final class EqualOrderStabilisation {
  /** With this factor, τ in slow flow is h²/(12 μ), which is exact in one dimension. */
  private static final double VISCOUS = 9;

  private EqualOrderStabilisation() {}

  static boolean isNeeded(Domain domain) {
    return Flow.order(domain) == 1;
  }

  /**
   * Adds the terms.
   *
   * @param mass what multiplies du/dt
   * @param drag what multiplies u
   */
  static void addTo(
      Equations equations,
      Section entry,
      Stabilisation.Equation momentum,
      Expression mass,
      Expression drag) {
    Calculus calculus = equations.calculus();
    Tensor metric = calculus.metric();
    Vec flux = momentum.u().map(equations.form()::lagged).times(momentum.density());
    Expression inverseSquared =
        flux.dot(metric.dot(flux))
            .plus(
                equations
                    .form()
                    .lagged(momentum.viscosity())
                    .squared()
                    .times(metric.contract(metric))
                    .times(VISCOUS))
            .plus(equations.form().lagged(drag).times(2).squared());
    Expression ofStep =
        equations.context().analysis().hasTransientStage()
            ? select(Calculus.isSteady(), ZERO, mass.times(2).over(Scalar.DURATION.of()))
            : ZERO;
    Expression pressureTau = ONE.over(inverseSquared.plus(ofStep.squared()).sqrt());
    Vec pressureTest =
        calculus.grad(equations.fields().get(StandardFields.PRESSURE).scalar().test());
    equations.add(pressureTest.dot(momentum.residual()).times(pressureTau).negated());
    if (!momentum.density().is(0) && entry.find(Stabilisation.KEY).orElse(true)) {
      Expression tau = ONE.over(inverseSquared.sqrt());
      Expression bulkViscosity = flux.dot(metric.dot(flux)).times(tau).over(metric.trace());
      equations.add(
          calculus
              .grad(momentum.v())
              .dot(flux)
              .dot(momentum.residual())
              .times(tau.times(momentum.taper()))
              .plus(
                  bulkViscosity
                      .times(calculus.div(momentum.u()))
                      .times(calculus.div(momentum.v()))));
    }
  }
}
