package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.Map;

/**
 * What forms are evaluated at.
 *
 * @param current the values of all fields, as a {@link Layout} places them
 * @param previous the same at the start of the time step
 * @param stored what earlier steps have left, by the keys of {@link Stored}
 */
public record State(
    Doubles current, Doubles previous, Map<Scalar, Double> scalars, Map<String, Doubles> stored) {
  /** For forms without time derivatives. */
  public static State steady(Doubles values, Map<Scalar, Double> scalars) {
    return new State(values, values, scalars, Map.of());
  }

  public double scalar(Scalar scalar) {
    return requireNonNull(scalars.get(scalar), scalar::name);
  }
}
