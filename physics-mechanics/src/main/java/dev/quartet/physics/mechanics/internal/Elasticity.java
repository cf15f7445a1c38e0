package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Anisotropy;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Hooke's law with thermal expansion. Tensors have three rows, the last across the plane or round
 * the axis.
 */
record Elasticity(Equations equations, boolean planeStress) {
  static final Key<List<Expression>> MODULUS =
      Key.optional(
          "youngs_modulus",
          Anisotropy.of(Values.POSITIVE),
          "E, or E₁, E₂ and E₃; mechanics lives where it is set");
  private static final Key<List<Expression>> RATIO =
      Key.optional(
          "poissons_ratio",
          Values.ANY.list().then(Types::notEmpty).describedAs("value, or three"),
          "ν, or ν₁₂, ν₁₃ and ν₂₃");
  private static final Key<List<Expression>> SHEAR =
      Key.optional(
          "shear_modulus",
          Values.POSITIVE.list().then(Types::notEmpty).describedAs("positive value, or three"),
          "G₁₂, G₁₃ and G₂₃ of an orthotropic solid");
  private static final Key<List<Expression>> EXPANSION =
      Key.optional(
          "linear_expansion",
          Anisotropy.of(Values.ANY),
          "the strain for each degree above reference_temperature");
  static final List<Key<?>> KEYS =
      List.of(MODULUS, RATIO, SHEAR, EXPANSION, Anisotropy.AXES, Materials.REFERENCE_TEMPERATURE);

  /** The rise in temperature, where there is one. */
  Expression warming() {
    Materials materials = equations.materials();
    Expression warming =
        equations.wherever(
            Vocabulary.TEMPERATURE,
            temperature ->
                temperature.get(0).minus(materials.orElse(Materials.REFERENCE_TEMPERATURE, ZERO)));
    equations
        .ownMaterials()
        .filter(material -> material.has(EXPANSION) && warming.is(0))
        .findFirst()
        .ifPresent(
            material ->
                equations.warn(
                    material.place(EXPANSION),
                    "has no effect, since nothing provides a temperature"));
    return warming;
  }

  Tensor stress(Vec displacement, Expression warming) {
    Tensor given = equations.calculus().symmetricGrad(displacement);
    Tensor strain =
        Tensor.of(3, 3, (i, j) -> Math.max(i, j) < given.rows().size() ? given.get(i, j) : ZERO);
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

  private Tensor stress(Section material, Tensor strain, Expression warming) {
    boolean isotropic =
        !material.has(SHEAR)
            && Stream.of(MODULUS, RATIO, EXPANSION).allMatch(key -> material.all(key).size() <= 1);
    List<Vec> axes = isotropic ? Tensor.identity(3).rows() : Anisotropy.frame(material, equations);
    Tensor turn = new Tensor(axes);
    Tensor local = turn.dot(strain).dot(turn.transposed());
    List<Expression> expansion =
        material.has(EXPANSION) ? three(material, EXPANSION) : List.of(ZERO, ZERO, ZERO);
    Vec stretch =
        Vec.of(planeStress ? 2 : 3, k -> local.get(k, k).minus(expansion.get(k).times(warming)));
    boolean alike = material.get(MODULUS).size() == 1 && material.get(RATIO).size() == 1;
    Vec normal = alike ? isotropic(material, stretch) : orthotropic(material, stretch);
    List<Expression> shear =
        alike && !material.has(SHEAR)
            ? Collections.nCopies(3, rigidity(material))
            : three(material, SHEAR);
    return turn.transposed()
        .dot(
            Tensor.of(
                3,
                3,
                (i, j) ->
                    i != j
                        ? shear
                            .get(i + j - 1)
                            .times(2)
                            .times(local.get(Math.min(i, j), Math.max(i, j)))
                        : i < normal.size() ? normal.get(i) : ZERO))
        .dot(turn);
  }

  private Vec isotropic(Section material, Vec stretch) {
    Limit stable =
        Limit.positive(
            value ->
                "must be above -1 and below " + (planeStress ? "1" : "0.5; for rubber take 0.499"));
    Expression ratio = material.get(RATIO).get(0);
    Expression squeeze = ONE.minus(ratio.times(stretch.size() - 1));
    Expression margin =
        Checked.within(stable, material.place(RATIO), squeeze.times(ONE.plus(ratio)));
    Expression lame = material.get(MODULUS).get(0).times(ratio).over(margin);
    return stretch.map(
        part -> rigidity(material).times(2).times(part).plus(lame.times(stretch.sum())));
  }

  private static Expression rigidity(Section material) {
    return material.get(MODULUS).get(0).over(ONE.plus(material.get(RATIO).get(0)).times(2));
  }

  private static Vec orthotropic(Section material, Vec stretch) {
    List<Expression> moduli = three(material, MODULUS);
    List<Expression> ratios = three(material, RATIO);
    Tensor compliance =
        Tensor.of(
            stretch.size(),
            stretch.size(),
            (i, j) ->
                (i == j ? ONE : ratios.get(i + j - 1).negated()).over(moduli.get(Math.min(i, j))));
    Limit stable =
        Limit.positive(
            value ->
                "with these moduli the solid would give out energy as it deforms; mind that ν₁₂ is"
                    + " the contraction along 2 for a pull along 1");
    Expression minor = Tensor.of(2, 2, compliance::get).determinant();
    Expression sound =
        Checked.within(
            stable,
            material.place(RATIO),
            Arithmetic.MIN.of(
                MathFunction.SIGN.of(minor), MathFunction.SIGN.of(compliance.determinant())));
    return compliance.inverse().dot(stretch).times(sound);
  }

  private static List<Expression> three(Section material, Key<List<Expression>> key) {
    List<Expression> given = material.get(key);
    if (given.size() != 1 && given.size() != 3) {
      throw material
          .place(key)
          .error("needs one value or three, in two dimensions too, but has " + given.size());
    }
    return given.size() == 1 ? Collections.nCopies(3, given.get(0)) : given;
  }
}
