package dev.quartet.physics.thermal.internal;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;

/** The emissivity and the Stefan-Boltzmann law, which radiating boundaries and enclosures share. */
final class Emission {
  static final Key<Expression> OF_MATERIAL =
      Key.optional(
          "emissivity",
          Values.SHARE,
          "of its surfaces, where a radiation boundary or an enclosure gives none");

  private Emission() {}

  /**
   * σ T⁴, continued so that it still increases below absolute zero. An iterate that goes there then
   * returns.
   */
  static Expression blackBody(Expression temperature, Place place, Constants constants) {
    Expression absolute = constants.absolute(temperature, "radiation", place);
    return absolute
        .squared()
        .times(absolute)
        .times(absolute.abs())
        .times(constants.stefanBoltzmann());
  }
}
