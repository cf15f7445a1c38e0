package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A trial value of the state at the end of an interval, with the history that the interval starts
 * from.
 *
 * @param state the subsystem's unknowns, then its inputs
 */
public record TrialState(Interval interval, Doubles state, SubsystemHistory history) {
  /** Converts this to the {@link State} that forms are evaluated with. */
  public State forForms() {
    Map<Scalar, Double> scalars = new HashMap<>(interval.parameters());
    scalars.putIfAbsent(Scalar.PICARD, 0.0);
    scalars.putIfAbsent(Scalar.INVERSE_COURANT, 0.0);
    scalars.putAll(interval.rule().weights(interval.duration(), history.duration()));
    scalars.put(Scalar.DURATION, interval.end() - interval.start());
    scalars.put(Scalar.TIME, interval.end());
    scalars.put(Scalar.PREVIOUS_TIME, interval.start());
    return new State(state, history.state(), scalars, history.stored(), Optional.empty());
  }
}
