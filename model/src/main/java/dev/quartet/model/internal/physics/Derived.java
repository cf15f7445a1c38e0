package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A field that is worked out from a solution, for the result files or for an external code. */
public record Derived(Field field, Function<State, double[]> values) {
  /** An expression's values at the nodes: where elements disagree, as gradients do, their mean. */
  static Derived atNodes(String name, Vec value, Formulation formulation, Space space) {
    List<Samples> samples = new ArrayList<>();
    return new Derived(
        new Field(name, space, value.size()),
        state -> {
          if (samples.isEmpty()) {
            value
                .components()
                .forEach(
                    component ->
                        samples.add(
                            new Samples(
                                formulation.setting(),
                                formulation.elements(),
                                Placement.NODES,
                                component)));
          }
          double[][] columns =
              samples.stream().map(each -> each.atNodes(state, space)).toArray(double[][]::new);
          double[] values = new double[space.size() * columns.length];
          Arrays.setAll(values, i -> columns[i % columns.length][i / columns.length]);
          return values;
        });
  }
}
