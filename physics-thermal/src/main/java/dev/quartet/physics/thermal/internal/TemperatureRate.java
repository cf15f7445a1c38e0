package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Map;

/** The temperature's mean rate over the last step, kept only if something reads it. */
record TemperatureRate(Formulation formulation, Field temperature) implements InternalVariables {
  static final String VARIABLE = "T_rate";
  static final StoredVariable RATE =
      new StoredVariable("mean rate of nodal temperature", Stored.Per.NODE);

  @Override
  public Map<String, Doubles> commit(Interval interval, State state) {
    if (!interval.passesTime() || !formulation.reads(RATE)) {
      return Map.of();
    }
    double[] rates = new double[temperature.space().mesh().nodeCount()];
    for (int index = 0, first = formulation.offset(temperature);
        index < temperature.size();
        index++) {
      rates[temperature.space().node(index)] =
          (state.current().get(first + index) - state.previous().get(first + index))
              / interval.duration();
    }
    return Map.of(RATE.key(), Doubles.adopt(rates));
  }
}
