package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The values at which forms are evaluated.
 *
 * @param current the values of all fields, as a {@link Layout} places them
 * @param previous the same at the start of the time step
 * @param stored the values of {@link Stored} symbols, by their keys
 * @param start present in an explicit step: the state at which all but the implicit terms are
 *     evaluated
 */
public record State(
    Doubles current,
    Doubles previous,
    Map<Scalar, Double> scalars,
    Map<String, Doubles> stored,
    Optional<State> start) {
  /** For forms without time derivatives. */
  public static State steady(Doubles values, Map<Scalar, Double> scalars) {
    return new State(values, values, scalars, Map.of(), Optional.empty());
  }

  public double scalar(Scalar scalar) {
    return requireNonNull(scalars.get(scalar), scalar::name);
  }

  /** Adds stored values, which replace any with the same keys. */
  public State with(Map<String, Doubles> more) {
    if (more.isEmpty()) {
      return this;
    }
    Map<String, Doubles> all = new HashMap<>(stored);
    all.putAll(more);
    return new State(current, previous, scalars, all, start);
  }

  State with(Scalar scalar, double value) {
    Map<Scalar, Double> all = new HashMap<>(scalars);
    all.put(scalar, value);
    return new State(current, previous, all, stored, start);
  }

  public State explicitFrom(State atStart) {
    return new State(current, previous, scalars, stored, Optional.of(atStart));
  }
}
