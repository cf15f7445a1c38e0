package dev.quartet.model.internal.continuum;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Optional;

/** The keys of a saturated porous medium, which flow and heat share. */
public final class Porous {
  public static final Key<Expression> PERMEABILITY =
      Key.required("permeability", Values.POSITIVE, "K, an area");
  public static final Key<Expression> POROSITY =
      Key.required(
          "porosity",
          Values.limited(
              new Limit(
                  0,
                  1,
                  true,
                  value -> "must be above 0 and at most 1, but is " + Numbers.brief(value)),
              "value above 0, up to 1"),
          "the share of the volume that is fluid");
  public static final Key<Expression> FORCHHEIMER =
      Key.withDefault(
          "forchheimer",
          Values.NOT_NEGATIVE,
          "0",
          "F in a further drag of density F |u| u / sqrt(K)");
  public static final Key<Expression> VISCOSITY =
      Key.withDefault(
          "effective_viscosity",
          Values.NOT_NEGATIVE,
          "0",
          "of Brinkman's term; without it walls are only impermeable");
  public static final Key<Expression> CAPACITY =
      Key.optional(
          "effective_capacity",
          Values.POSITIVE,
          "the heat capacity per volume of fluid and solid together; by default the fluid's");
  public static final Key<Expression> CONDUCTIVITY =
      Key.optional("effective_conductivity", Values.POSITIVE, "likewise");
  public static final Key<Section> KEY =
      Key.optional(
          "porous",
          Types.section(PERMEABILITY, POROSITY, FORCHHEIMER, VISCOSITY, CAPACITY, CONDUCTIVITY),
          "a rigid solid that the material seeps through; the velocity is then the volume flux");

  private Porous() {}

  public static Optional<Section> in(Materials materials, int region) {
    return materials.in(region).flatMap(material -> material.find(KEY));
  }

  /** A property in the porous regions that have it, and another value elsewhere. */
  public static Expression orElse(Key<Expression> property, Expression other, Equations equations) {
    return equations
        .variables()
        .byRegion(
            region ->
                in(equations.materials(), region)
                    .flatMap(keys -> keys.find(property))
                    .orElse(other));
  }
}
