package dev.quartet.fem.internal.element;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ElementTypeTest {
  @ParameterizedTest
  @EnumSource
  void eachFunctionIsOneAtItsNodeAndZeroAtTheOthers(ElementType type) {
    for (int node = 0; node < type.nodeCount(); node++) {
      double[] expected = new double[type.nodeCount()];
      expected[node] = 1;
      assertThat(type.basis().at(type.referenceNode(node), Basis.VALUE))
          .containsExactly(expected, within(rounding(type)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void derivativesMatchDifferences(ElementType type) {
    double[] point = Arrays.copyOf(new double[] {0.21, 0.17, 0.33}, type.dimension());
    for (int axis = 0; axis < point.length; axis++) {
      double[] step = new double[point.length];
      step[axis] = 1e-5;
      for (int derivative : new int[] {Basis.VALUE, Basis.along(Basis.VALUE, point.length - 1)}) {
        double[] difference =
            Vectors.minus(
                type.basis().at(Vectors.plus(point, 1, step), derivative),
                type.basis().at(Vectors.minus(point, step), derivative));
        assertThat(type.basis().at(point, Basis.along(derivative, axis)))
            .containsExactly(Vectors.times(0.5e5, difference), within(1e-8));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void onAFaceOnlyItsOwnNodesCountSoNeighboursJoin(ElementType type) {
    for (int face = 0; face < type.shape().faceCount(); face++) {
      double[] onFace = Arrays.copyOf(new double[] {0.2, 0.3}, type.dimension() - 1);
      double[] own = type.faceType(face).basis().at(onFace, Basis.VALUE);
      double[] expected = new double[type.nodeCount()];
      for (int i = 0; i < own.length; i++) {
        expected[type.faceNodes(face).get(i)] = own[i];
      }
      assertThat(type.basis().at(type.fromFace(face, onFace), Basis.VALUE))
          .containsExactly(expected, within(rounding(type)));
      assertThat(
              Vectors.dot(
                  type.shape().normal(face),
                  Vectors.minus(type.fromFace(face, onFace), type.shape().centre())))
          .isPositive();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TRIANGLE", "TETRAHEDRON"})
  void simplexRulesAreExactToTheirDegree(Shape shape) {
    for (int degree = 0; degree <= 7; degree++) {
      Quadrature rule = Quadrature.of(shape, degree);
      for (int a = 0; a <= degree; a++) {
        double sum = 0;
        for (int q = 0; q < rule.size(); q++) {
          sum +=
              rule.weight(q)
                  * Math.pow(rule.point(q)[0], a)
                  * Math.pow(rule.point(q)[shape.dimension() - 1], degree - a);
        }
        assertThat(sum)
            .isCloseTo(
                factorial(a) * factorial(degree - a) / factorial(degree + shape.dimension()),
                withinPercentage(1e-11));
      }
    }
  }

  private static double factorial(int n) {
    return n <= 1 ? 1 : n * factorial(n - 1);
  }

  /** Beyond order 2 the sums of monomials cancel two digits. */
  private static double rounding(ElementType type) {
    return type.order() > 2 ? 1e-12 : 1e-14;
  }
}
