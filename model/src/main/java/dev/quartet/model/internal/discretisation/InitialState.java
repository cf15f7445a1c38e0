package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.value.InitialFromFile;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Computes the initial values of a subsystem's unknowns, or the initial guess of a steady solve.
 */
final class InitialState {
  private final EquationsBuilder equations;
  private final AssemblyContext assemblyContext;
  private final int size;
  private final Map<Component, double[]> recalled = new HashMap<>();
  private final Map<Component, Double> guesses = new HashMap<>();

  InitialState(EquationsBuilder equations, int size) {
    this.equations = equations;
    this.size = size;
    assemblyContext = equations.geometry().undeformed();
  }

  /**
   * Checks the values, and computes the guesses. Those depend on other subsystems, so it is done
   * before any is given to its actor.
   */
  void verify(State state) {
    ValueLimits limits = new ValueLimits(assemblyContext);
    equations
        .fields()
        .initialValues()
        .forEach(
            (unknown, value) -> {
              if (value.operation() instanceof InitialFromFile earlier) {
                recalled.put(unknown, earlier.valuesOf(unknown, assemblyContext.workers()));
              } else {
                limits.watch(new WeakForm.Term(equations.elements(), value), PointSet.NODES);
              }
            });
    limits.verifyData(state);
    equations.boundaries().balances().stream()
        .map(Balance::unknown)
        .filter(
            unknown ->
                equations.boundaries().isDiffusing(unknown)
                    && equations.context().analysis().hasSteadyStage())
        .forEach(
            unknown ->
                guesses.put(unknown, equations.boundaries().nullSpace(unknown).guess(state)));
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
        for (int index = 0, first = assemblyContext.layout().place(component, 0);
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
          new Samples(assemblyContext, equations.elements(), PointSet.CENTRE, value)
              .perElement(state);
      return space.cells().mapToDouble(element -> all[element]).toArray();
    }
    return new Samples(assemblyContext, equations.elements(), PointSet.NODES, value)
        .atNodes(state, space);
  }
}
