package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;

/**
 * Warns of a density that changes between inlet and outlet, since the flow conserves volume and not
 * mass.
 */
final class DensityCheck implements Diagnostic {
  /** The share of the mass flow that may be lost: water heated by 60 K stays within it. */
  private static final double TOLERANCE = 0.03;

  /** Less than this share of the speed along the openings is rounding error, as at a lid. */
  private static final double OF_SPEED = 1e-3;

  private final Place place;
  private final Integrals flows;

  private DensityCheck(Formulation formulation, Place place, Expression density, Cells openings) {
    this.place = place;
    Vec u = formulation.unknowns().get(0).vector();
    Expression outward = u.dot(formulation.assemblyContext().calculus().normal()).times(density);
    flows =
        new Integrals(
            formulation.assemblyContext(),
            openings,
            PointSet.GAUSS,
            outward,
            outward.abs(),
            u.length().times(density));
  }

  static void addTo(Equations equations, Cells openings) {
    Expression density = equations.materials().orElse(Materials.DENSITY, Expression.ZERO);
    if (equations
        .materials()
        .within(equations.domain())
        .allMatch(material -> material.has(Materials.DENSITY))) {
      equations
          .outputs()
          .addDiagnostic(
              formulation ->
                  new DensityCheck(formulation, equations.context().place(), density, openings));
    }
  }

  @Override
  public List<Warning> examine(State solution) {
    double[] sums = flows.at(solution);
    double in = (sums[1] - sums[0]) / 2;
    double out = (sums[1] + sums[0]) / 2;
    double share = Math.abs(sums[0]) / Math.max(in, out);
    if (!(share > TOLERANCE && Math.abs(sums[0]) > OF_SPEED * sums[2])) {
      return List.of();
    }
    return List.of(
        Warning.at(
            place,
            "density",
            share,
            "the balance of mass is off by "
                + Math.round(100 * share)
                + "%: "
                + Numbers.rounded(in, 3)
                + " enters and "
                + Numbers.rounded(out, 3)
                + " leaves, because the density changes and incompressible flow conserves volume."
                + " Temperatures and speeds are off too; give the constant density of the inlet,"
                + " and an expansion for buoyancy"));
  }
}
