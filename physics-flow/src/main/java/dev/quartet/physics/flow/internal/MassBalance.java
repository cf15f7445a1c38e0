package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.model.internal.monitor.BalanceCheck;
import dev.quartet.model.internal.monitor.BudgetAccumulator;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The mass budget of a flow: what crosses each opening, and what a moving mesh gains. */
final class MassBalance {
  /** A flow this much slower than the fluid inside is rounding error. */
  private static final double NEGLIGIBLE = 1e-3;

  private MassBalance() {}

  /**
   * An incompressible fluid conserves its volume. That is reported as mass if the density is
   * uniform.
   */
  static void addTo(Equations equations, Map<String, int[]> openings, boolean movesMesh) {
    List<Optional<Expression>> densities =
        equations
            .materials()
            .within(equations.domain())
            .map(material -> material.find(Materials.DENSITY))
            .distinct()
            .toList();
    Optional<Expression> uniform =
        densities.size() == 1 ? densities.get(0).filter(Expression::isConstant) : Optional.empty();
    Expression density = uniform.orElse(ONE);
    Vec u = equations.fields().get(StandardFields.VELOCITY).vector();
    Expression inflow = u.dot(equations.calculus().normal()).times(density).negated();
    Expression volume = ONE.over(Calculus.compression());
    Expression gain =
        density.times(volume.minus(Calculus.previous(volume))).times(Calculus.compression());
    double size = equations.domain().mesh().extent().diagonal();
    equations.addInternalVariables(
        formulation -> {
          Cells elements = formulation.elements();
          return new BudgetAccumulator(
              uniform.isPresent() ? Budget.Subject.MASS : Budget.Subject.VOLUME,
              () -> {
                BudgetAccumulator.Terms terms = new BudgetAccumulator.Terms();
                terms.change(
                    Budget.Item.STORED.label(),
                    movesMesh
                        ? formulation.integral(new WeakForm.Term(elements, gain))
                        : state -> 0);
                if (!movesMesh) {
                  openings.forEach(
                      (name, faces) ->
                          terms.flow(
                              Budget.through(name),
                              formulation.integral(
                                  new WeakForm.Term(Cells.faces(Arrays.stream(faces)), inflow))));
                }
                return terms;
              });
        });
    // A lid that slides along itself counts as an opening, through which only rounding error flows.
    BalanceCheck.addTo(
        equations,
        uniform.isPresent() ? Budget.Subject.MASS : Budget.Subject.VOLUME,
        density.times(u.length()).times(1 / size),
        density.times(movesMesh ? 1 : NEGLIGIBLE),
        "the fluid is not conserved; check that the boundaries let out what they let in"
            + (movesMesh ? ", and take shorter steps" : ", and remove any penalty"));
  }
}
