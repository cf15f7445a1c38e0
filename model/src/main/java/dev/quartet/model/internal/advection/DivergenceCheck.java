package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Warns of a velocity, written in the case, that is not free of divergence. */
final class DivergenceCheck implements Diagnostic {
  /** The share of the flow through the boundary that may appear or vanish inside. */
  private static final double TOLERANCE = 0.01;

  /**
   * This share of the speed on the boundary, and of the velocity gradient, is added to the scale. A
   * recirculating flow has no other.
   */
  private static final double OF_MOTION = 0.01;

  private final Place place;
  private final Integrals inside;
  private final Integrals onBoundary;

  private DivergenceCheck(Equations equations, Vec velocity, FlowRegion region) {
    place =
        equations
            .context()
            .place()
            .child(StandardFields.VELOCITY, equations.context().place().line());
    AssemblyContext assemblyContext = equations.geometry().undeformed();
    Tensor gradient = assemblyContext.calculus().grad(velocity);
    Expression outward = velocity.dot(assemblyContext.calculus().normal());
    inside =
        new Integrals(
            assemblyContext,
            Cells.elements(region.domain().elements()),
            PointSet.GAUSS,
            gradient.trace().abs(),
            gradient.contract(gradient).sqrt());
    onBoundary =
        new Integrals(
            assemblyContext,
            Cells.faces(region.faces()),
            PointSet.FINE_GAUSS,
            outward,
            outward.abs(),
            velocity.length());
  }

  /** A velocity that depends on position alone is checked before the run. */
  static void addTo(Equations equations, Vec velocity, FlowRegion region) {
    boolean fixed =
        velocity.sum().symbols(Symbol.class).stream()
            .allMatch(
                symbol ->
                    symbol instanceof Variable variable
                        && Set.of("x", "y", "z").contains(variable.name()));
    if (fixed) {
      DivergenceCheck check = new DivergenceCheck(equations, velocity, region);
      double share =
          check.shareCreated(
              State.steady(
                  Doubles.adopt(), Map.of(Scalar.TIME, equations.context().analysis().start())));
      if (share > TOLERANCE) {
        equations.input().warn(check.place, message(share));
      }
    } else {
      equations
          .outputs()
          .addDiagnostic(formulation -> new DivergenceCheck(equations, velocity, region));
    }
  }

  @Override
  public List<Warning> examine(State solution) {
    double share = shareCreated(solution);
    return share > TOLERANCE
        ? List.of(Warning.at(place, "divergence", share, message(share)))
        : List.of();
  }

  /**
   * The net outflow also shows a jump in the velocity, which the divergence inside elements does
   * not.
   */
  private double shareCreated(State state) {
    double[] volume = inside.at(state);
    double[] surface = onBoundary.at(state);
    double created = Math.max(volume[0], Math.abs(surface[0]));
    return created
        / Math.max(created, (surface[1] + created) / 2 + OF_MOTION * (surface[2] + volume[1]));
  }

  private static String message(double share) {
    return "is not free of divergence: "
        + Math.round(100 * share)
        + "% of the flow appears or vanishes inside the mesh, so what it carries is not conserved."
        + " Correct the velocity, or solve for it with a flow subsystem";
  }
}
