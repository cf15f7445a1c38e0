package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * The layer at a wall that a wall law describes. A carried field c has the wall's own value at the
 * wall's nodes, so that boundary conditions and adjoining solids need no change. The drop across
 * the layer is a further unknown d, which is zero at all other nodes. The fluid's equation is for c
 * - d, and the flux through the layer is its conductance times d.
 *
 * @param unknown d, if there is such a layer
 * @param drop d in the fluid, and zero elsewhere
 * @param test the same for d's test function
 */
public record WallLayer(Optional<Field> unknown, Expression drop, Expression test) {
  public static final WallLayer NONE =
      new WallLayer(Optional.empty(), Expression.ZERO, Expression.ZERO);

  /** The least value of the indicator on a wall, with roundoff. */
  private static final double ON_WALL = 0.9999;

  /** Adds the unknown and the flux through the layer, if the flow has a wall law. */
  public static WallLayer addTo(
      Equations equations, Component carried, AdvectingVelocity velocity, Mixing.WallTransfer law) {
    int[] walls =
        velocity.region().stream().flatMapToInt(FlowRegion::faces).filter(law.isWall()).toArray();
    if (walls.length == 0) {
      return NONE;
    }
    if (equations.form().isCollocated() || equations.context().analysis().hasExplicitStage()) {
      throw equations
          .context()
          .place()
          .error(
              "the wall law of a turbulent flow needs method: galerkin and implicit time steps;"
                  + " choose those");
    }
    Domain fluid = velocity.region().orElseThrow().domain();
    Component drop =
        equations
            .fields()
            .addAuxiliary(
                new Field(
                    carried.name() + " across the wall layer",
                    Space.isoparametric(equations.domain()),
                    1))
            .scalar();
    equations.boundaries().balance(drop).addDirichlet(nodesOff(walls, equations), Expression.ZERO);
    equations.add(
        new WeakForm.Term(
            Cells.faces(Arrays.stream(walls)),
            law.conductance().times(drop.value()).times(drop.test())));
    Expression inside =
        equations
            .variables()
            .byRegion(region -> fluid.covers(region) ? Expression.ONE : Expression.ZERO);
    Expression offWall = law.indicator().lessThan(Expression.constant(ON_WALL));
    equations
        .boundaries()
        .balance(carried)
        .setExcessOverFluid(inside.times(drop.value()).times(offWall));
    return new WallLayer(
        Optional.of(drop.field()), inside.times(drop.value()), inside.times(drop.test()));
  }

  private static int[] nodesOff(int[] walls, Equations equations) {
    Mesh mesh = equations.domain().mesh();
    BitSet taken = new BitSet();
    mesh.nodesOn(walls).forEach(taken::set);
    IntList nodes = new IntList();
    equations
        .domain()
        .elements()
        .forEach(
            element -> {
              for (int local = 0; local < mesh.type(element).nodeCount(); local++) {
                int node = mesh.elements().node(element, local);
                if (!taken.get(node)) {
                  taken.set(node);
                  nodes.add(Faces.of(element, ElementType.FIRST_NODE + local));
                }
              }
            });
    return nodes.toArray();
  }
}
