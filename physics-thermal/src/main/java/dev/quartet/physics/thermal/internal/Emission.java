package dev.quartet.physics.thermal.internal;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;

/**
 * What the simple boundary and the enclosures share: emissivity, and the law of Stefan and
 * Boltzmann.
 */
final class Emission {
  static final Type<Expression> EMISSIVITY =
      Values.limited(
          new Limit(0, 1, false, value -> "must be from 0 to 1, but is " + Numbers.brief(value)),
          "value from 0 to 1");
  static final Key<Expression> OF_MATERIAL =
      Key.optional(
          "emissivity",
          EMISSIVITY,
          "of its surfaces, where a radiation boundary or an enclosure gives none");

  private Emission() {}

  /**
   * σ T⁴. It keeps rising through absolute zero, so that an iteration which strays there comes
   * back.
   */
  static Expression blackBody(Expression temperature, Place place, Constants constants) {
    Expression absolute = constants.absolute(temperature, "radiation", place);
    return absolute
        .squared()
        .times(absolute)
        .times(absolute.abs())
        .times(constants.stefanBoltzmann());
  }

  static Expression temperature(Place place) {
    return new Variable("T", place).of();
  }
}
