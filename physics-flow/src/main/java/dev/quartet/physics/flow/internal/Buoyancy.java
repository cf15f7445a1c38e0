package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The Boussinesq buoyancy force, from the changes of density that temperature and species cause.
 */
final class Buoyancy {
  static final Key<Expression> EXPANSION =
      Key.optional(
          "expansion",
          Values.ANY,
          "the share by which each degree above reference_temperature makes a fluid lighter");

  static final Key<Vec> GRAVITY =
      Key.optional(
          "gravity",
          Values.VECTOR,
          "the acceleration. It acts through buoyancy alone, so p has no hydrostatic part");

  private Buoyancy() {}

  /** g · grad of the relative loss of density. It is positive where light fluid lies below. */
  static Expression instability(Section entry, Equations equations) {
    return equations
        .input()
        .vector(entry, GRAVITY)
        .dot(equations.calculus().grad(lightness(equations)));
  }

  private static Expression lightness(Equations equations) {
    Materials materials = equations.materials();
    return equations
        .variables()
        .whereProvided(
            StandardFields.TEMPERATURE,
            temperature ->
                materials
                    .orElse(EXPANSION, ZERO)
                    .times(
                        temperature
                            .get(0)
                            .minus(materials.orElse(Materials.REFERENCE_TEMPERATURE, ZERO))))
        .plus(equations.variables().byRegion(equations.context().coupledFields()::expansion));
  }

  static Vec force(Section entry, Equations equations) {
    Materials materials = equations.materials();
    Expression lightness = lightness(equations);
    if (entry.has(GRAVITY) == lightness.is(0)) {
      equations
          .input()
          .warn(
              entry.place(GRAVITY),
              entry.has(GRAVITY)
                  ? "has no effect, since it acts through buoyancy and nothing here has an"
                      + " expansion; for weight itself use body_force"
                  : "there is an expansion but no gravity, so there is no buoyancy");
    }
    return equations
        .input()
        .vector(entry, GRAVITY)
        .times(materials.get(Materials.DENSITY, "buoyancy").times(lightness).negated());
  }
}
