package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.model.internal.physics.Carrier;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.Optional;

/**
 * The part of the volume that a species lives in. Amounts are for each unit of the whole volume.
 *
 * @param shape what its lie makes of a diffusivity
 * @param carrier the flow of its fluid
 * @param drain the fluid that it loses, through walls or to sinks
 * @param wall the area that it has towards its surroundings
 * @param filtration the fluid that leaves through that
 * @param swelling the share of the volume that elastic walls add in a step
 */
record Habitat(
    String name,
    Optional<String> surroundings,
    Expression fraction,
    Tensor shape,
    Carrier carrier,
    Expression drain,
    Expression wall,
    Expression filtration,
    Expression swelling) {
  static final String EXTRACELLULAR = "extracellular";

  /** Where no fluid moves. */
  static Habitat still(
      String name,
      Optional<String> surroundings,
      Expression fraction,
      Tensor shape,
      Expression wall) {
    return new Habitat(
        name,
        surroundings,
        fraction,
        shape,
        Carrier.none(shape.rows().size()),
        ZERO,
        wall,
        ZERO,
        ZERO);
  }

  Habitat flowing(Carrier otherCarrier, Expression otherDrain, Expression otherFiltration) {
    return new Habitat(
        name,
        surroundings,
        fraction,
        shape,
        otherCarrier,
        otherDrain,
        wall,
        otherFiltration,
        swelling);
  }

  boolean liesIn(Habitat other) {
    return surroundings.equals(Optional.of(other.name));
  }
}
