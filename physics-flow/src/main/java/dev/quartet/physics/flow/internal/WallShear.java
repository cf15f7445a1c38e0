package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The shear stress and y+ at the nodes of the walls, for monitors and results. Both are 0
 * elsewhere.
 */
final class WallShear implements InternalVariables {
  private static final String STRESS = "wall_shear_stress";
  private static final String Y_PLUS = "y_plus";
  static final List<String> VARIABLES = List.of(STRESS, Y_PLUS);

  private final StoredVariable variable;
  private final Formulation formulation;
  private final Supplier<List<WeakForm.Term>> onWalls;
  private final Map<WeakForm.Term, Samples> samples = new LinkedHashMap<>();

  private WallShear(
      StoredVariable variable, Formulation formulation, Supplier<List<WeakForm.Term>> onWalls) {
    this.variable = variable;
    this.formulation = formulation;
    this.onWalls = onWalls;
  }

  /**
   * They are written to the results of a turbulent flow, and of a {@code throughFlow}.
   *
   * @param unseenForce the viscous force that a linear velocity cannot show. Its stress is that at
   *     the middle of the cell, and this force gives the change from there to the wall
   */
  static void define(
      Equations equations,
      Section flow,
      MomentumCoefficients medium,
      ViscousStress viscous,
      Vec unseenForce,
      Optional<Turbulence> turbulence,
      boolean throughFlow) {
    Calculus calculus = equations.calculus();
    Vec normal = calculus.normal();
    Expression firstNode =
        Expression.constant(2).over(normal.dot(calculus.metric().dot(normal)).sqrt());
    Vec traction = viscous.stress().dot(normal).plus(unseenForce.times(firstNode.times(0.5)));
    Supplier<List<WeakForm.Term>> stresses =
        () ->
            turbulence
                .map(Turbulence::wallStresses)
                .orElseGet(
                    () ->
                        List.of(
                            new WeakForm.Term(
                                Cells.faces(
                                    Arrays.stream(
                                        Walls.of(
                                            flow, equations.domain(), calculus.axisymmetric()))),
                                traction.minus(normal.times(traction.dot(normal))).length())));

    UnaryOperator<Expression> yPlus =
        stress ->
            firstNode
                .times(stress.over(medium.density()).sqrt())
                .over(viscous.regularised(medium.kinematicViscosity()));
    boolean written = throughFlow || turbulence.isPresent();
    define(equations, STRESS, stresses, written);
    define(
        equations,
        Y_PLUS,
        () ->
            stresses.get().stream()
                .map(term -> new WeakForm.Term(term.cells(), yPlus.apply(term.form())))
                .toList(),
        written);
  }

  private static void define(
      Equations equations, String name, Supplier<List<WeakForm.Term>> onWalls, boolean written) {
    StoredVariable variable = new StoredVariable(name, Stored.Per.NODE);
    equations.variables().define(name, variable.of());
    equations.addInternalVariables(formulation -> new WallShear(variable, formulation, onWalls));
    if (written) {
      equations.outputs().addField(name, variable.of());
    }
  }

  @Override
  public Map<String, Doubles> outputValues(State state, Predicate<Stored> wanted) {
    if (!wanted.test(variable)) {
      return Map.of();
    }
    if (samples.isEmpty()) {
      onWalls
          .get()
          .forEach(
              term ->
                  samples.put(
                      term,
                      new Samples(
                          formulation.assemblyContext(),
                          term.cells(),
                          PointSet.NODES,
                          term.form())));
    }
    Space space = formulation.unknowns().get(0).space();
    double[] values = new double[space.mesh().nodeCount()];
    samples.forEach(
        (term, sampled) -> {
          double[] found = sampled.atNodes(state, space);
          space
              .mesh()
              .nodesOn(term.cells().faces().toArray())
              .forEach(node -> values[node] = found[space.indexAt(node)]);
        });
    return Map.of(variable.key(), Doubles.adopt(values));
  }
}
