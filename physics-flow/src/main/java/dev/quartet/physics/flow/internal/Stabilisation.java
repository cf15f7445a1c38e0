package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.model.internal.advection.SupgParameter;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.Map;

/** The SUPG and grad-div terms of the momentum equation. Both vanish for an exact solution. */
final class Stabilisation implements InternalVariables {
  static final Key<Boolean> KEY =
      Key.optional(
          "stabilised",
          Types.BOOLEAN,
          "true upwinds the momentum everywhere, and false nowhere; by default it is upwinded where"
              + " the mesh is coarse for its Reynolds number");

  /**
   * On cells that are long in the direction of the flow, a linear pressure leaves the cross flow
   * almost free, and it oscillates. So grad-div grows with the aspect ratio, up to this factor.
   */
  private static final double LARGEST_STRETCHING = 64;

  /** Beyond this mean cell Péclet number, the Galerkin form alone may converge to nonsense. */
  private static final double UNSTABLE_PECLET = 25;

  private static final StoredVariable NEEDED =
      new StoredVariable("needs stabilisation", Stored.Per.ACTIVE_ELEMENT);

  /**
   * The parts of the momentum equation that the terms are made of.
   *
   * @param density what multiplies u · grad u
   * @param residual the whole equation in strong form
   * @param taper a factor for SUPG
   */
  record Equation(
      Vec u, Vec v, Expression density, Expression viscosity, Vec residual, Expression taper) {}

  private final Integrals excess;

  private Stabilisation(Formulation formulation, Expression excessPeclet) {
    excess =
        new Integrals(
            formulation.assemblyContext(), formulation.elements(), PointSet.GAUSS, excessPeclet);
  }

  static void addTo(Equations equations, Section entry, Equation momentum) {
    if (momentum.density.is(0)) {
      return;
    }
    SupgParameter supg =
        new SupgParameter(equations.calculus(), momentum.u.map(equations.form()::lagged));
    if (!entry.find(KEY).orElse(true)) {
      Expression peclet =
          select(momentum.density, supg.peclet(momentum.viscosity, momentum.density), ZERO);
      equations
          .outputs()
          .addDiagnostic(formulation -> check(formulation, peclet, entry.place(KEY)));
      return;
    } else if (entry.has(KEY)) {
      Tensor viscosity = Tensor.identity(momentum.u.size()).times(momentum.viscosity);
      equations.add(terms(equations, momentum, supg.asNeeded(viscosity, momentum.density)));
      return;
    }
    Expression terms =
        terms(equations, momentum, supg.beyondResolved(momentum.viscosity, momentum.density));
    // The term has cells of its own, so it is not merged with the Galerkin terms and can be
    // skipped.
    equations.add(
        new WeakForm.Term(
            Cells.elements(equations.domain().elements()), select(NEEDED.of(), terms, ZERO)));
    Expression excess =
        select(momentum.density, supg.excessPeclet(momentum.viscosity, momentum.density), ZERO);
    equations.addInternalVariables(formulation -> new Stabilisation(formulation, excess));
  }

  private static Diagnostic check(Formulation formulation, Expression peclet, Place place) {
    Integrals sums =
        new Integrals(
            formulation.assemblyContext(), formulation.elements(), PointSet.GAUSS, peclet, ONE);
    return solution -> {
      double[] totals = sums.at(solution);
      double mean = totals[0] / totals[1];
      return mean > UNSTABLE_PECLET
          ? List.of(
              Warning.at(
                  place,
                  "unstabilised",
                  mean,
                  "the flow is not stabilised, but its mean cell Reynolds number is "
                      + Numbers.rounded(2 * mean, 2)
                      + ", at which velocity and pressure may oscillate from node to node; remove"
                      + " this key, or refine the mesh"))
          : List.of();
    };
  }

  /** {@code upstream} is τ u. */
  private static Expression terms(Equations equations, Equation momentum, Vec upstream) {
    Calculus calculus = equations.calculus();
    Vec u = momentum.u.map(equations.form()::lagged);
    Tensor metric = calculus.metric();
    Expression advective = u.dot(metric.dot(u));
    // On thin cells τ must also be below the time of diffusion across them, or SUPG is unstable.
    Expression viscous =
        equations
            .form()
            .lagged(momentum.viscosity)
            .over(momentum.density)
            .squared()
            .times(metric.contract(metric))
            .times(4);
    Expression limit = select(advective, advective.over(advective.plus(viscous)).sqrt(), ZERO);
    Expression supg =
        calculus
            .grad(momentum.v)
            .dot(upstream.times(limit.times(momentum.taper)))
            .dot(momentum.residual);
    // These depend on the cell alone. On a thin one, a length along the flow would vary sharply
    // with its direction.
    Expression length = metric.inverse().trace().times(1.0 / u.size()).sqrt();
    Expression aspect = length.times(metric.trace().times(1.0 / u.size()).sqrt());
    Expression stretching = aspect.over(ONE.plus(aspect.times(1 / LARGEST_STRETCHING)));
    // The local speed alone would change steeply near walls, which makes Newton's method diverge.
    Expression mean = DomainMean.of("speed", momentum.u.length(), equations.elements(), equations);
    Expression share =
        select(advective, upstream.length().times(advective.over(u.dot(u)).sqrt()), ZERO);
    Expression speed = share.times(u.dot(u).plus(mean.squared()).times(0.5).sqrt());

    Expression bulkViscosity = momentum.density.times(speed).times(length).times(stretching);
    Expression gradDiv =
        bulkViscosity.times(calculus.div(momentum.u)).times(calculus.div(momentum.v));
    return select(momentum.density, supg.plus(gradDiv), ZERO);
  }

  @Override
  public Map<String, Doubles> values(State state) {
    return Map.of(NEEDED.key(), Doubles.adopt(excess.perElement(state)));
  }
}
