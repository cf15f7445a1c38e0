package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.ReferenceCoordinate;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * The B-bar method. The volumetric strain is projected on to a few polynomials in each element, so
 * that near incompressibility imposes only that many constraints. The polynomials have a degree
 * below the element's order along the axes of a quadrilateral or hexahedron, and along the height
 * of a wedge. Triangles and tetrahedra use only the constant.
 */
record VolumetricProjection(ElementType type, ElementMeans means) {
  /**
   * Nothing is projected up to this ratio of the bulk modulus to Young's, which is that of ν =
   * 0.45.
   */
  static final double COMPRESSIBLE = 1 / (3 - 6 * 0.45);

  /**
   * The part of that ratio that stays fully integrated as ν nears 0.5, in elements that project on
   * to a constant. It represents the pressure's gradient. With less they are too soft in bending,
   * and with more their pressure oscillates.
   */
  private static final double UNPROJECTED_IN_SIMPLEX = 2;

  /**
   * The dilatation is projected from {@code rawStrain}, which is the elastic strain before {@link
   * ThermalStrainProjection}, since a mean cannot be taken of another.
   */
  Tensor stress(HookesLaw law, Tensor elasticStrain, Tensor rawStrain) {
    Expression excess = law.modulus().times(projectedPart(law.relativeBulkModulus()));
    Expression dilatation = elasticStrain.trace();
    return law.stress(elasticStrain)
        .plus(
            Tensor.identity(3)
                .times(
                    means.of(excess).times(of(rawStrain.trace())).minus(excess.times(dilatation))));
  }

  /**
   * The part of a relative bulk modulus that is projected. It grows from 0, so the answer is
   * continuous in ν.
   */
  private Expression projectedPart(Expression bulk) {
    Expression above = Arithmetic.MAX.of(constant(COMPRESSIBLE), bulk);
    double left = firstTensorAxis() == 0 ? 0 : UNPROJECTED_IN_SIMPLEX;
    return above
        .minus(constant(COMPRESSIBLE))
        .times(ONE.plus(constant(COMPRESSIBLE - left).over(above)));
  }

  /** The projection of any value. It does not depend on the material. */
  Expression of(Expression value) {
    Expression sum = means.of(value);
    for (Expression polynomial : polynomials(firstTensorAxis(), type.order() - 1)) {
      if (!polynomial.isConstant()) {
        Expression shape = means.centred(polynomial);
        sum = sum.plus(shape.times(means.of(shape.times(value)).over(means.of(shape.squared()))));
      }
    }
    return sum;
  }

  /** The first reference axis that runs from -1 to 1 throughout the cell. */
  private int firstTensorAxis() {
    return switch (type.shape()) {
      case QUADRILATERAL, HEXAHEDRON -> 0;
      case WEDGE -> 2;
      default -> type.dimension();
    };
  }

  /** Products of Legendre's polynomials along the axes from one on, up to a total degree. */
  private List<Expression> polynomials(int axis, int degree) {
    if (axis == type.dimension()) {
      return List.of(ONE);
    }
    List<Expression> products = new ArrayList<>();
    Expression x = new ReferenceCoordinate(axis).of();
    Expression lower = ZERO;
    Expression legendre = ONE;
    for (int n = 0; n <= degree; n++) {
      for (Expression rest : polynomials(axis + 1, degree - n)) {
        products.add(legendre.times(rest));
      }
      Expression next =
          x.times(legendre).times((2.0 * n + 1) / (n + 1)).minus(lower.times(n / (n + 1.0)));
      lower = legendre;
      legendre = next;
    }
    return products;
  }
}
