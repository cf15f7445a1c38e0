package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Anisotropy;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The keys of an elastic material, and the stress in each type of element. Tensors are 3 by 3; in
 * 2D the third direction is normal to the plane, or the hoop direction.
 */
record Elasticity(Equations equations, boolean planeStress) {
  static final Key<List<Expression>> MODULUS =
      Key.optional(
          "youngs_modulus",
          Anisotropy.of(Values.POSITIVE),
          "E, or E₁, E₂ and E₃; mechanics is solved where it is set");
  static final Key<List<Expression>> RATIO =
      Key.optional(
          "poissons_ratio",
          Values.ANY.list().then(Types::notEmpty).describedAs("value, or three"),
          "ν, or ν₁₂, ν₁₃ and ν₂₃");
  static final Key<List<Expression>> SHEAR =
      Key.optional(
          "shear_modulus",
          Values.POSITIVE.list().then(Types::notEmpty).describedAs("positive value, or three"),
          "G₁₂, G₁₃ and G₂₃ of an orthotropic solid");
  static final Key<List<Expression>> EXPANSION =
      Key.optional(
          "linear_expansion",
          Anisotropy.of(Values.ANY),
          "the strain for each degree above reference_temperature");
  static final List<Key<?>> KEYS =
      List.of(MODULUS, RATIO, SHEAR, EXPANSION, Anisotropy.AXES, Materials.REFERENCE_TEMPERATURE);

  /** The temperature minus the reference temperature, where there is a temperature. */
  private Expression temperatureRise() {
    Materials materials = equations.materials();
    return equations
        .variables()
        .whereProvided(
            StandardFields.TEMPERATURE,
            temperature ->
                temperature.get(0).minus(materials.orElse(Materials.REFERENCE_TEMPERATURE, ZERO)));
  }

  static boolean expands(Section material) {
    return material.has(EXPANSION);
  }

  /** The thermal strain at a point, before any projection. */
  Tensor thermalStrain() {
    Expression warming = temperatureRise();
    return Tensor.of(
        3,
        3,
        (i, j) ->
            equations
                .materials()
                .get(
                    MODULUS,
                    "mechanics",
                    material -> law(material).expansion().get(i, j).times(warming)));
  }

  private void warnOfUnusedExpansion(Expression warming) {
    equations
        .materials()
        .within(equations.domain())
        .filter(material -> expands(material) && warming.is(0))
        .findFirst()
        .ifPresent(
            material ->
                equations
                    .input()
                    .warn(
                        material.place(EXPANSION),
                        "has no effect, since nothing provides a temperature"));
  }

  /** The stress that the displacement and its rate give, in a form that does not lock. */
  Tensor stress(Vec displacement, Vec velocity, Expression retardation) {
    Tensor strain = strain(displacement).plus(strain(velocity).times(retardation));
    Expression warming = temperatureRise();
    warnOfUnusedExpansion(warming);
    Map<Section, Tensor> stresses = new HashMap<>();
    int size = equations.calculus().dimension();
    return Tensor.of(
        3,
        3,
        (i, j) ->
            i != j && Math.max(i, j) >= size
                ? ZERO
                : equations
                    .materials()
                    .get(
                        MODULUS,
                        "mechanics",
                        material ->
                            stresses
                                .computeIfAbsent(material, keys -> stress(keys, strain, warming))
                                .get(Math.min(i, j), Math.max(i, j))));
  }

  /** The greatest of each material's Young's moduli. */
  Expression modulus() {
    return equations.materials().get(MODULUS, "mechanics", material -> law(material).modulus());
  }

  HookesLaw law(Section material) {
    return new HookesLaw(material, equations, planeStress);
  }

  private Tensor strain(Vec displacement) {
    Tensor given = equations.calculus().symmetricGrad(displacement);
    return Tensor.of(3, 3, (i, j) -> Math.max(i, j) < given.rows().size() ? given.get(i, j) : ZERO);
  }

  private Tensor stress(Section material, Tensor strain, Expression warming) {
    HookesLaw law = law(material);
    Tensor thermal = law.expansion().times(warming);
    Tensor elastic = strain.minus(thermal);
    if (equations.form().isCollocated()) {
      return law.stress(elastic);
    }
    ElementMeans means = new ElementMeans(equations.materials().section());
    List<ElementType> types =
        equations.domain().mesh().elements().types().stream()
            .filter(type -> type.dimension() == equations.calculus().dimension())
            .toList();
    Tensor stress = Tensor.of(3, 3, (i, j) -> ZERO);
    for (ElementType type : types) {
      Tensor own =
          HybridStress.suits(type)
              ? new HybridStress(equations.calculus(), law, means).of(elastic)
              : new VolumetricProjection(type, means)
                  .stress(
                      law,
                      strain.minus(
                          new ThermalStrainProjection(type, equations.calculus(), means)
                              .of(thermal)),
                      elastic);
      stress = stress.plus(own.times(types.size() == 1 ? ONE : Calculus.isType(type)));
    }
    return stress;
  }
}
