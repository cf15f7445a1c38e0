package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;

/** Warns of a flow that is solved as laminar at a Reynolds number far beyond transition. */
final class LaminarCheck implements Diagnostic {
  /** With the hydraulic diameter. A pipe turns turbulent between 2,300 and 4,000. */
  private static final double IN_DUCTS = 6000;

  /** With the length of the walls. A flat plate turns turbulent at about 500,000. */
  private static final double AROUND_BODIES = 1e6;

  /** A jet or a plume fills little of the volume, so this share of the top speed counts too. */
  private static final double OF_TOP_SPEED = 0.25;

  /** A duct has at least this much wall for each unit of opening. */
  private static final double CONFINED = 2;

  private final Place place;
  private final int dimension;
  private final Integrals volume;
  private final Samples speeds;
  private final Integrals noSlip;
  private final Integrals open;

  /** {@code perLength} is the local Reynolds number for a unit length. */
  LaminarCheck(
      Formulation formulation, Place place, Expression perLength, FlowBoundaries boundaries) {
    this.place = place;
    AssemblyContext assemblyContext = formulation.assemblyContext();
    Domain domain = formulation.domain();
    Expression laminar = ZERO.lessThan(perLength);
    volume =
        new Integrals(assemblyContext, formulation.elements(), PointSet.GAUSS, perLength, laminar);
    speeds = new Samples(assemblyContext, formulation.elements(), PointSet.CENTRE, perLength);
    Vec u = formulation.unknowns().get(0).vector();
    Expression crossed =
        u.length()
            .times(ClosedFluidBodies.LEAK)
            .lessThan(u.dot(assemblyContext.calculus().normal()).abs());
    noSlip =
        new Integrals(
            assemblyContext,
            Cells.faces(domain.outerFaces().filter(boundaries::isNoSlip)),
            PointSet.GAUSS,
            ONE.minus(crossed),
            crossed,
            ONE.minus(crossed).over(assemblyContext.section()));
    open =
        new Integrals(
            assemblyContext,
            Cells.faces(
                domain
                    .outerFaces()
                    .filter(face -> !boundaries.isNoSlip(face) && boundaries.isOpen(face))),
            PointSet.GAUSS,
            ONE);
    dimension =
        assemblyContext.calculus().axisymmetric() ? 3 : assemblyContext.calculus().dimension();
  }

  @Override
  public List<Warning> examine(State solution) {
    double[] totals = volume.at(solution);
    double[] areas = noSlip.at(solution);
    double perLength = Math.max(totals[0] / totals[1], OF_TOP_SPEED * speeds.range(solution).max());
    boolean duct = areas[0] > CONFINED * (areas[1] + open.at(solution)[0]);
    double length = duct ? 4 * totals[1] / areas[0] : Math.pow(areas[2], 1.0 / (dimension - 1));
    double reynolds = perLength * length;
    if (!(reynolds > (duct ? IN_DUCTS : AROUND_BODIES))) {
      return List.of();
    }
    return List.of(
        Warning.at(
            place,
            "laminar",
            reynolds,
            "the flow is solved as laminar, but its Reynolds number is about "
                + Numbers.rounded(reynolds, 2)
                + (duct ? " for the hydraulic diameter of " : " for walls of the size ")
                + Numbers.rounded(length, 2)
                + ", far beyond the transition to turbulence. The real friction and heat transfer"
                + " are higher; set turbulence: sst or the material's mixing_length, or check"
                + " the units of viscosity and velocity"));
  }
}
