package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.stream.IntStream;

/**
 * A Lagrangian mesh, whose nodes move with the fluid. Their displacement is an unknown, with the
 * same time rule as the other fields.
 */
final class MovingMesh implements InternalVariables {
  /**
   * An element whose local volume at a node has fallen to this fraction of its initial value is
   * about to invert, since the fluid is incompressible.
   */
  private static final double LEAST_VOLUME = 0.02;

  private final Formulation formulation;
  private final Samples margins;

  private MovingMesh(Formulation formulation) {
    this.formulation = formulation;
    margins =
        new Samples(
            formulation.assemblyContext(),
            formulation.elements(),
            PointSet.NODES,
            ONE.over(Calculus.compression()).minus(constant(LEAST_VOLUME)));
  }

  static void addTo(Equations equations, Field velocity) {
    Field displacement = equations.fields().get(StandardFields.DISPLACEMENT);
    equations.geometry().moveWith(displacement);
    Vec lag =
        Vec.of(
            velocity.components(),
            axis -> {
              Component moved = displacement.component(axis);
              return select(
                  Calculus.isSteady(),
                  moved.value().minus(Calculus.previous(moved.value())),
                  Calculus.rate(moved).minus(velocity.component(axis).value()));
            });
    equations.add(
        new WeakForm.Term(
            equations.elements(),
            lag.dot(displacement.testVector()),
            new IntegrationRule(PointSet.NODES, IntegrationRule.Weight.ONE, true)));
    equations.addInternalVariables(MovingMesh::new);
  }

  @Override
  public void verify(State state) {
    double[] all = margins.atPoints(state);
    int worst =
        IntStream.range(0, all.length).reduce((a, b) -> all[b] < all[a] ? b : a).orElseThrow();
    if (all[worst] < 0) {
      int stride = formulation.assemblyContext().storedPerElement();
      Mesh mesh = formulation.domain().mesh();
      int node = mesh.elements().node(worst / stride, worst % stride);
      throw new RunFailure(
          RunFailure.Kind.NO_CONVERGENCE,
          "by t = "
              + Numbers.rounded(state.scalar(Scalar.TIME), 6)
              + " the mesh would fold at "
              + Points.describe(formulation.kinematics().meshAt(state).point(node))
              + ", which began at "
              + Points.describe(mesh.point(node))
              + ". The results end at the step before; end the run sooner, or mesh that place to"
              + " suit how it deforms");
    }
  }
}
