package dev.quartet.physics.thermal.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.AdvectionDiffusion;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.Provision;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Optional;

/**
 * Conduction and advection of heat:
 *
 * <pre>ρ c (dT/dt + u · grad T) = div(k grad T) + Q</pre>
 */
public final class Heat implements Physics {
  static final Key<Expression> CONDUCTIVITY =
      Key.optional(
          "conductivity", Values.POSITIVE, "thermal conductivity; heat lives where it is set");
  private static final Key<Expression> SPECIFIC_HEAT =
      Key.optional("specific_heat", Values.POSITIVE, "heat capacity per mass");
  private static final Key<Expression> HEAT_SOURCE =
      Key.optional("heat_source", Values.ANY, "heat released per volume and time");

  private static final AdvectionDiffusion.Conditions CONDITIONS =
      new AdvectionDiffusion.Conditions(
          Key.optional("temperature", Values.ANY, "holds the temperature"),
          Key.optional("heat_flux", Values.ANY, "heat per area and time, positive inward"),
          Key.optional(
              "convection", AdvectionDiffusion.EXCHANGE, "an inflow of coefficient (ambient - T)"));

  private static final Key<Expression> EMISSIVITY =
      Key.optional("emissivity", Emission.EMISSIVITY, "by default the material's");
  private static final Key<Expression> AMBIENT =
      Key.required("ambient", Values.ANY, "the temperature of the black surroundings");
  private static final Key<Section> RADIATION =
      Key.optional(
          "radiation",
          Types.section(EMISSIVITY, AMBIENT),
          "an inflow of emissivity σ (ambient⁴ - T⁴)");

  private static final Key<Expression> INITIAL =
      Key.optional(
          "initial",
          Values.INITIAL,
          "the temperature at the start; by default 0, and in a steady solve midway between the"
              + " boundaries' values");
  private static final Key<Vec> VELOCITY =
      Key.optional(
          "velocity",
          Values.VECTOR,
          "carries the heat, in place of a velocity that a subsystem provides");
  private static final Key<List<Section>> BOUNDARIES =
      Boundaries.key(
          "faces without an entry are insulated",
          CONDITIONS.value(),
          CONDITIONS.flux(),
          CONDITIONS.exchange(),
          RADIATION);

  @Override
  public String name() {
    return "heat";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(INITIAL, VELOCITY, BOUNDARIES);
  }

  @Override
  public List<Key<?>> materialKeys() {
    return List.of(Materials.DENSITY, CONDUCTIVITY, SPECIFIC_HEAT, HEAT_SOURCE);
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(CONDUCTIVITY);
  }

  @Override
  public List<Provision> provisions(Section entry) {
    return List.of(Provision.scalar(Vocabulary.TEMPERATURE));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    Component temperature = equations.unknown(Vocabulary.TEMPERATURE).scalar();
    Materials materials = equations.materials();
    equations.prescribe(Vocabulary.VELOCITY, entry, VELOCITY);
    entry.find(INITIAL).ifPresent(value -> equations.start(temperature, value));
    // A steady run needs a capacity only for pseudo-time, where any will do.
    Expression capacity =
        equations.context().hasTransientStage()
            ? capacity(materials, "a transient run")
            : materials.orElse(Materials.DENSITY, ONE).times(materials.orElse(SPECIFIC_HEAT, ONE));
    Expression conductivity = materials.get(CONDUCTIVITY, "heat");
    equations
        .onFaces(Vocabulary.HEAT_FLUX)
        .forEach(
            given ->
                equations
                    .balance(temperature)
                    .supply(given.faces().faces().toArray(), given.value().get(0)));
    equations.offer(
        Vocabulary.HEAT_FLUX,
        equations.calculus().grad(temperature.value()).times(conductivity.negated()));
    new AdvectionDiffusion(
            temperature,
            AdvectionDiffusion.Content.PER_MASS,
            capacity,
            equations
                .vectorOrZero(Vocabulary.VELOCITY)
                .times(capacity(materials, "heat carried by a velocity")),
            conductivity,
            materials
                .orElse(HEAT_SOURCE, ZERO)
                .plus(equations.wherever(Vocabulary.JOULE_HEATING, heating -> heating.get(0))))
        .addTo(
            equations,
            entry,
            entry.all(BOUNDARIES),
            CONDITIONS,
            (boundary, faces) -> radiate(boundary, faces, temperature, equations));
  }

  private static void radiate(
      Section boundary, int[] faces, Component temperature, Equations equations) {
    boundary
        .find(RADIATION)
        .ifPresent(
            keys -> {
              if (boundary.has(CONDITIONS.value())) {
                boundary.refuse("has no effect where temperature is held", RADIATION);
              }
              Boundaries.requireArea(boundary, faces, RADIATION);
              Constants constants = equations.context().constants();
              Expression emissivity =
                  keys.find(EMISSIVITY)
                      .orElseGet(
                          () ->
                              equations
                                  .materials()
                                  .get(
                                      Emission.OF_MATERIAL,
                                      "a radiation boundary with none of its own"));
              equations
                  .balance(temperature)
                  .supply(
                      faces,
                      emissivity.times(
                          Emission.blackBody(keys.get(AMBIENT), keys.place(AMBIENT), constants)
                              .minus(
                                  Emission.blackBody(
                                      temperature.value(), keys.place(), constants))));
              equations.level(temperature).drawnTo(faces, keys.get(AMBIENT));
            });
  }

  private static Expression capacity(Materials materials, String purpose) {
    return materials.get(Materials.DENSITY, purpose).times(materials.get(SPECIFIC_HEAT, purpose));
  }
}
