package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.AuxiliaryForm;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.PoissonSolver;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.NodalCoefficient;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The velocity at an inlet with a {@code flow_rate}. A laminar profile solves Poisson's equation on
 * the cross-section, as that of a long straight duct does. A turbulent one follows the 1/7 power
 * law.
 */
final class DevelopedProfile {
  private static final double TOLERANCE = 1e-12;
  private static final State NO_FIELDS = State.steady(Doubles.adopt(), Map.of());

  private DevelopedProfile() {}

  /** {@code turbulent} is present in a turbulent flow. */
  static Vec velocity(
      Equations equations,
      Section flow,
      Section inlet,
      int[] faces,
      Optional<WallDistance> turbulent) {
    if (Arrays.stream(faces).anyMatch(face -> !equations.domain().isOuter(face))) {
      inlet.refuse("needs outer faces of the fluid", FlowBoundaryKeys.FLOW_RATE);
    }
    Space section = Space.onFaces(equations.domain(), faces);
    Cells cells = Cells.faces(Arrays.stream(faces));
    AssemblyContext context = equations.geometry().undeformed();
    double[] values =
        turbulent
            .map(
                walls ->
                    new Samples(
                            context,
                            cells,
                            PointSet.NODES,
                            walls.modelledDistance().pow(constant(1.0 / 7)))
                        .atNodes(NO_FIELDS, section))
            .orElseGet(
                () ->
                    laminar(
                        context,
                        section,
                        Walls.of(flow, equations.domain(), context.calculus().axisymmetric())));
    Vec normal = context.calculus().normal();
    Vec shape =
        normal.map(
            part -> {
              double[] outward =
                  new Samples(context, cells, PointSet.NODES, part).atNodes(NO_FIELDS, section);
              NodalCoefficient component =
                  (element, node) ->
                      section.indexAt(node) < 0
                          ? 0
                          : values[section.indexAt(node)] * outward[section.indexAt(node)];
              return component.of();
            });
    double total =
        new Integrals(context, cells, PointSet.FINE_GAUSS, shape.dot(normal)).at(NO_FIELDS)[0];
    if (!(total > 0)) {
      inlet.refuse(
          "needs nodes that are not on a wall; refine the mesh across this boundary",
          FlowBoundaryKeys.FLOW_RATE);
    }
    return shape.times(inlet.get(FlowBoundaryKeys.FLOW_RATE).times(-1 / total));
  }

  /** The profile is zero on walls, and flat towards a plane of symmetry. */
  private static double[] laminar(AssemblyContext context, Space section, int[] walls) {
    int[] rim =
        section
            .mesh()
            .nodesOn(walls)
            .map(section::indexAt)
            .filter(index -> index >= 0)
            .distinct()
            .toArray();
    if (rim.length == 0) {
      return DoubleStream.generate(() -> 1).limit(section.size()).toArray();
    }
    Field speed = new Field("developed profile", section, 1);
    double[] loads =
        AuxiliaryForm.of(
                context,
                speed,
                new WeakForm.Term(Cells.faces(section.cells()), speed.scalar().test()))
            .vector(NO_FIELDS);
    return new PoissonSolver(context, speed, ONE, Arrays.stream(rim))
        .solve(NO_FIELDS, loads, TOLERANCE);
  }
}
