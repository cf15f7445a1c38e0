package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.model.internal.advection.AdvectingVelocity;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.Optional;

/**
 * The fraction of the volume that a species occupies. Amounts are for each unit of the whole
 * volume.
 *
 * @param shape the tensor that its orientation multiplies a diffusivity by
 * @param advection the flow of its fluid
 * @param drain the fluid that it loses, through walls or to sinks
 * @param wall its wall area towards the surrounding compartment
 * @param filtration the fluid that leaves through that wall
 * @param swelling the share of the volume that elastic walls add in a step
 */
record Compartment(
    String name,
    Optional<String> surroundings,
    Expression fraction,
    Tensor shape,
    AdvectingVelocity advection,
    Expression drain,
    Expression wall,
    Expression filtration,
    Expression swelling) {
  static final String EXTRACELLULAR = "extracellular";

  /** Where no fluid moves. */
  static Compartment withoutFlow(
      String name,
      Optional<String> surroundings,
      Expression fraction,
      Tensor shape,
      Expression wall) {
    return new Compartment(
        name,
        surroundings,
        fraction,
        shape,
        AdvectingVelocity.none(shape.rows().size()),
        ZERO,
        wall,
        ZERO,
        ZERO);
  }

  Compartment flowing(
      AdvectingVelocity otherCarrier, Expression otherDrain, Expression otherFiltration) {
    return new Compartment(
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

  boolean liesIn(Compartment other) {
    return surroundings.equals(Optional.of(other.name));
  }
}
