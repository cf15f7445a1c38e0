package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.physics.mechanics.internal.Elasticity.EXPANSION;
import static dev.quartet.physics.mechanics.internal.Elasticity.MODULUS;
import static dev.quartet.physics.mechanics.internal.Elasticity.RATIO;
import static dev.quartet.physics.mechanics.internal.Elasticity.SHEAR;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.terms.Anisotropy;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Hooke's law for one isotropic or orthotropic material, at a point. Tensors are 3 by 3. */
final class HookesLaw {
  private final Section material;
  private final boolean planeStress;

  /** Its rows are the material's axes. */
  private final Tensor frame;

  /** Whether normal stresses depend on normal strains in the same way along each axis. */
  private final boolean alike;

  HookesLaw(Section material, Equations equations, boolean planeStress) {
    this.material = material;
    this.planeStress = planeStress;
    boolean isotropic =
        !material.has(SHEAR)
            && Stream.of(MODULUS, RATIO, EXPANSION).allMatch(key -> material.all(key).size() <= 1);
    frame = isotropic ? Tensor.identity(3) : new Tensor(Anisotropy.frame(material, equations));
    alike = material.get(MODULUS).size() == 1 && material.get(RATIO).size() == 1;
  }

  boolean isPlaneStress() {
    return planeStress;
  }

  /** The thermal strain for each degree. */
  Tensor expansion() {
    List<Expression> principal =
        material.has(EXPANSION) ? three(EXPANSION) : List.of(ZERO, ZERO, ZERO);
    return toGlobal(Tensor.of(3, 3, (i, j) -> i == j ? principal.get(i) : ZERO));
  }

  Tensor stress(Tensor elasticStrain) {
    Tensor local = toLocal(elasticStrain);
    Vec stretch = Vec.of(normalCount(), k -> local.get(k, k));
    return assembled(
        alike ? isotropic(stretch) : orthotropic(stretch), local, shear -> shear.times(2));
  }

  /** The inverse of {@link #stress}. */
  Tensor strain(Tensor stress) {
    Tensor local = toLocal(stress);
    return assembled(
        compliance().dot(Vec.of(normalCount(), k -> local.get(k, k))),
        local,
        shear -> constant(0.5).over(shear));
  }

  /** The greatest of Young's moduli. */
  Expression modulus() {
    return material.get(MODULUS).stream().reduce(Arithmetic.MAX::of).orElseThrow();
  }

  /**
   * The bulk modulus under a uniform pressure over {@link #modulus}: 1/(3 - 6ν) if isotropic. It is
   * 0 in plane stress, where the thickness is free to change.
   */
  Expression relativeBulkModulus() {
    if (planeStress) {
      return ZERO;
    }
    return ONE.over(
        alike
            ? constant(3).minus(material.get(RATIO).get(0).times(6))
            : compliance().rows().stream()
                .map(Vec::sum)
                .reduce(ZERO, Expression::plus)
                .times(modulus()));
  }

  private int normalCount() {
    return planeStress ? 2 : 3;
  }

  private Tensor toLocal(Tensor global) {
    return frame.dot(global).dot(frame.transposed());
  }

  private Tensor toGlobal(Tensor local) {
    return frame.transposed().dot(local).dot(frame);
  }

  /**
   * Builds a tensor from its normal components, and from the shear components of another times a
   * function of G.
   */
  private Tensor assembled(Vec normal, Tensor local, UnaryOperator<Expression> ofShearModulus) {
    List<Expression> shear =
        alike && !material.has(SHEAR) ? Collections.nCopies(3, rigidity()) : three(SHEAR);
    return toGlobal(
        Tensor.of(
            3,
            3,
            (i, j) ->
                i != j
                    ? ofShearModulus
                        .apply(shear.get(i + j - 1))
                        .times(local.get(Math.min(i, j), Math.max(i, j)))
                    : i < normal.size() ? normal.get(i) : ZERO));
  }

  private Vec isotropic(Vec stretch) {
    Limit stable =
        Limit.positive(
            value ->
                "must be above -1 and below " + (planeStress ? "1" : "0.5; for rubber take 0.499"));
    Expression ratio = material.get(RATIO).get(0);
    Expression squeeze = ONE.minus(ratio.times(stretch.size() - 1));
    Expression margin =
        Checked.within(stable, material.place(RATIO), squeeze.times(ONE.plus(ratio)));
    Expression lame = material.get(MODULUS).get(0).times(ratio).over(margin);
    return stretch.map(part -> rigidity().times(2).times(part).plus(lame.times(stretch.sum())));
  }

  private Expression rigidity() {
    return material.get(MODULUS).get(0).over(ONE.plus(material.get(RATIO).get(0)).times(2));
  }

  /** Normal strains for each unit of normal stress, along the material's axes. */
  private Tensor compliance() {
    List<Expression> moduli = three(MODULUS);
    List<Expression> ratios = three(RATIO);
    return Tensor.of(
        normalCount(),
        normalCount(),
        (i, j) ->
            (i == j ? ONE : ratios.get(i + j - 1).negated()).over(moduli.get(Math.min(i, j))));
  }

  private Vec orthotropic(Vec stretch) {
    Tensor compliance = compliance();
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

  private List<Expression> three(Key<List<Expression>> key) {
    List<Expression> given = material.get(key);
    if (given.size() != 1 && given.size() != 3) {
      throw material
          .place(key)
          .error("needs one value or three, in two dimensions too, but has " + given.size());
    }
    return given.size() == 1 ? Collections.nCopies(3, given.get(0)) : given;
  }
}
