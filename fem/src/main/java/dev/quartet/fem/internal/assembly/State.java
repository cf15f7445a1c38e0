package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.List;
import java.util.Map;

/**
 * What forms are evaluated at.
 *
 * @param current the values of all fields, as a {@link Layout} places them
 * @param previous the same at the start of the time step
 * @param rates what {@link Assembler#advance} returned after the last step; empty if all are zero
 */
public record State(
    Doubles current, Doubles previous, Map<Scalar, Double> scalars, List<Doubles> rates) {
  /** For forms without time derivatives. */
  public static State steady(Doubles values, Map<Scalar, Double> scalars) {
    return new State(values, values, scalars, List.of());
  }

  public double scalar(Scalar scalar) {
    return requireNonNull(scalars.get(scalar), scalar::name);
  }
}
