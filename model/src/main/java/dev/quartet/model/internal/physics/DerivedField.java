package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** A field that is computed from a solution, for the result files or for an external code. */
public record DerivedField(Field field, Function<State, double[]> values) {
  /**
   * An expression's values at the nodes. Where it is discontinuous, as a gradient is, the active
   * elements are averaged.
   */
  public static DerivedField atNodes(
      String name,
      Vec value,
      AssemblyContext assemblyContext,
      Cells elements,
      Space space,
      Kinematics kinematics) {
    List<Samples> samples = new ArrayList<>();
    boolean tellsOfAbsence =
        value.sum().symbols(Variable.class).stream()
            .anyMatch(variable -> variable.name().equals(StandardFields.ELEMENT_STATUS));
    return new DerivedField(
        new Field(name, space, value.size()),
        state -> {
          if (samples.isEmpty()) {
            value
                .components()
                .forEach(
                    component ->
                        samples.add(
                            new Samples(assemblyContext, elements, PointSet.NODES, component)));
          }
          IntPredicate present = tellsOfAbsence ? element -> true : kinematics.activeAt(state);
          double[][] columns =
              samples.stream()
                  .map(each -> each.atNodes(state, space, present))
                  .toArray(double[][]::new);
          double[] values = new double[space.size() * columns.length];
          Arrays.setAll(values, i -> columns[i % columns.length][i / columns.length]);
          return values;
        });
  }
}
