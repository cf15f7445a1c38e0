package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.model.internal.continuum.Porous;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.function.Function;

/**
 * The coefficients of the momentum equation in free fluid and in porous solid, in terms of
 * variables.
 */
record MomentumCoefficients(Materials materials, Calculus calculus, Place place) {
  private static final Key<Expression> MIXING_LENGTH =
      Key.optional(
          "mixing_length",
          Values.NOT_NEGATIVE,
          "l, for an eddy viscosity of density l² shear_rate");
  private static final Key<Expression> TURBULENT_PRANDTL =
      Key.withDefault(
          "turbulent_prandtl",
          Values.POSITIVE,
          "0.9",
          "the eddy diffusivity of momentum over that of heat");
  private static final Key<Expression> TURBULENT_SCHMIDT =
      Key.optional(
          "turbulent_schmidt",
          Values.POSITIVE,
          "the same for species; by default 0.7, or with a mixing_length the turbulent_prandtl");
  static final List<Key<?>> KEYS =
      List.of(Rheology.KEY, MIXING_LENGTH, TURBULENT_PRANDTL, TURBULENT_SCHMIDT, Porous.KEY);

  static void verify(Section material, boolean hasTurbulenceModel) {
    if (hasTurbulenceModel) {
      material.refuse(
          "does not go with turbulence: sst; remove one of them", MIXING_LENGTH, Porous.KEY);
      if (material.find(Rheology.KEY).filter(given -> Rheology.thins(given.law())).isPresent()) {
        material.refuse(
            "depends on the shear rate, and turbulence: sst is for Newtonian fluids", Rheology.KEY);
      }
    } else if (!material.has(MIXING_LENGTH)) {
      material.refuse(
          "has no effect without mixing_length or a turbulence model",
          TURBULENT_PRANDTL,
          TURBULENT_SCHMIDT);
    } else if (material.has(Porous.KEY)) {
      material.refuse("is for free fluid, and this is porous", MIXING_LENGTH);
    }
  }

  /**
   * The viscosity in the stress. It includes the eddy viscosity, or is the effective one in a
   * porous solid.
   */
  Expression viscosity() {
    return byKind(
        molecular().plus(eddies().times(materials.get(Materials.DENSITY, "a mixing length"))),
        porous -> porous.get(Porous.VISCOSITY));
  }

  /** The Darcy-Forchheimer drag: the force per volume for each unit of velocity. */
  Expression drag() {
    Expression density = materials.get(Materials.DENSITY, "Forchheimer's drag");
    return byKind(
        ZERO,
        porous ->
            molecular()
                .over(porous.get(Porous.PERMEABILITY))
                .plus(
                    density
                        .times(porous.get(Porous.FORCHHEIMER))
                        .times(velocity().length())
                        .over(porous.get(Porous.PERMEABILITY).sqrt())));
  }

  /** What multiplies du/dt. */
  Expression mass() {
    return byKind(ONE, porous -> ONE.over(porous.get(Porous.POROSITY))).times(density());
  }

  /** What multiplies u · grad u. */
  Expression carried() {
    return byKind(density(), porous -> ZERO);
  }

  /** ρ |u| / μ in free fluid that has no model of turbulence, and 0 elsewhere. */
  Expression laminarReynoldsPerLength(ViscousStress viscous) {
    Expression perLength =
        density().times(velocity().length()).over(viscous.regularised(molecular()));
    return materials.byRegion(
        region ->
            materials.has(Porous.KEY, region) || materials.has(MIXING_LENGTH, region)
                ? ZERO
                : perLength);
  }

  /** Whether something other than an eddy viscosity depends on the shear rate. */
  boolean mayThin() {
    return Rheology.thins(byKind(molecular(), porous -> porous.get(Porous.VISCOSITY)))
        || Rheology.thins(drag());
  }

  boolean isDarcy(int region) {
    return Porous.in(materials, region)
        .filter(porous -> porous.get(Porous.VISCOSITY).is(0))
        .isPresent();
  }

  Expression dissipation() {
    Expression rate = variable(Rheology.SHEAR_RATE);
    // A yield-stress fluid has a finite dissipation at rest, but no finite viscosity.
    return Rheology.at(rate.plus(constant(1e-100)), viscosity())
        .times(rate.squared())
        .plus(drag().times(velocity().dot(velocity())));
  }

  /** See {@link Mixing#effective}. */
  Tensor withMixingLength(Tensor molecular, Expression carried, Mixing.Kind kind) {
    Expression ratio =
        kind == Mixing.Kind.HEAT ? turbulentPrandtl() : turbulentSchmidt(turbulentPrandtl());
    return molecular.plus(
        Tensor.identity(molecular.rows().size()).times(eddies().over(ratio).times(carried)));
  }

  Expression turbulentPrandtl() {
    return materials.orElse(TURBULENT_PRANDTL, ONE);
  }

  Expression turbulentSchmidt(Expression byDefault) {
    return materials.orElse(TURBULENT_SCHMIDT, byDefault);
  }

  Expression kinematicViscosity() {
    return molecular().over(density());
  }

  private Expression eddies() {
    return materials.orElse(MIXING_LENGTH, ZERO).squared().times(variable(Rheology.SHEAR_RATE));
  }

  private Expression molecular() {
    return materials.get(Rheology.KEY, "flow", material -> material.get(Rheology.KEY).law());
  }

  Expression density() {
    return materials.get(Materials.DENSITY, "flow with inertia");
  }

  private Expression byKind(Expression free, Function<Section, Expression> porous) {
    return materials.byRegion(region -> Porous.in(materials, region).map(porous).orElse(free));
  }

  private Vec velocity() {
    return Vec.of(calculus.dimension(), axis -> variable("uvw".substring(axis, axis + 1)));
  }

  Expression variable(String name) {
    return new Variable(name, place).of();
  }
}
