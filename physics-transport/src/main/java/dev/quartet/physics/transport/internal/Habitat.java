package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;

/**
 * The part of the volume that a species lives in. Amounts are for each unit of the whole volume.
 *
 * @param shape what its lie makes of a diffusivity
 * @param flux of its fluid
 * @param drain the fluid that it loses, through walls or to sinks
 * @param wall the area that it has towards its surroundings
 * @param filtration the fluid that leaves through that
 */
record Habitat(
    String name,
    Optional<String> surroundings,
    Expression fraction,
    Tensor shape,
    Vec flux,
    Expression drain,
    Expression wall,
    Expression filtration) {
  static final String EXTRACELLULAR = "extracellular";

  /** Where no fluid moves. */
  static Habitat still(
      String name,
      Optional<String> surroundings,
      Expression fraction,
      Tensor shape,
      Expression wall) {
    return new Habitat(
        name, surroundings, fraction, shape, Vec.zero(shape.rows().size()), ZERO, wall, ZERO);
  }

  Habitat flowing(Vec otherFlux, Expression otherDrain, Expression otherFiltration) {
    return new Habitat(
        name, surroundings, fraction, shape, otherFlux, otherDrain, wall, otherFiltration);
  }

  boolean liesIn(Habitat other) {
    return surroundings.equals(Optional.of(other.name));
  }
}
