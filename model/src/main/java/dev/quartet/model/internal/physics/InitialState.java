package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.value.Recalled;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The values that a subsystem's unknowns start from. */
final class InitialState {
  private final EquationsBuilder equations;
  private final Setting setting;
  private final int size;
  private final Map<Component, double[]> recalled = new HashMap<>();
  private final Map<Component, Double> guesses = new HashMap<>();

  InitialState(EquationsBuilder equations, int size) {
    this.equations = equations;
    this.size = size;
    setting = equations.geometry().undeformed();
  }

  /** Checks the values, and settles the guesses while all subsystems are still in one place. */
  void verify(State state) {
    Bounds bounds = new Bounds(setting);
    equations
        .fields()
        .initialValues()
        .forEach(
            (unknown, value) -> {
              if (value.operation() instanceof Recalled earlier) {
                recalled.put(unknown, earlier.valuesOf(unknown, setting.workers()));
              } else {
                bounds.watch(new WeakForm.Term(equations.elements(), value), Placement.NODES);
              }
            });
    bounds.verifyData(state);
    equations.boundaries().balances().stream()
        .map(Balance::unknown)
        .filter(
            unknown ->
                equations.boundaries().isDiffusing(unknown)
                    && equations.context().horizon().hasSteadyStage())
        .forEach(
            unknown -> guesses.put(unknown, equations.boundaries().level(unknown).guess(state)));
  }

  double[] at(State state, boolean steady) {
    double[] unknowns = new double[size];
    for (Field field : equations.context().unknowns()) {
      for (int c = 0; c < field.components(); c++) {
        Component component = field.component(c);
        Expression given = equations.fields().initialValues().get(component);
        Expression value =
            given != null
                ? given
                : Expression.constant(steady ? guesses.getOrDefault(component, 0.0) : 0);
        double[] values =
            field
                .space()
                .unscaled(
                    recalled.containsKey(component)
                        ? recalled.get(component)
                        : sampled(value, field.space(), state));
        for (int index = 0, first = setting.layout().place(component, 0);
            index < field.space().size();
            index++) {
          unknowns[first + index * field.components()] = values[index];
        }
      }
    }
    return unknowns;
  }

  private double[] sampled(Expression value, Space space, State state) {
    if (value.isConstant()) {
      double[] values = new double[space.size()];
      Arrays.fill(values, value.value());
      return values;
    } else if (space.isPerElement()) {
      double[] all =
          new Samples(setting, equations.elements(), Placement.CENTRE, value).perElement(state);
      return space.cells().mapToDouble(element -> all[element]).toArray();
    }
    return new Samples(setting, equations.elements(), Placement.NODES, value).atNodes(state, space);
  }
}
