package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.ReferenceCoordinate;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The assumed stress of Pian and Sumihara's quadrilateral and Pian and Tong's hexahedron, which
 * lock neither in bending nor near incompressibility. The stress is a constant plus the modes that
 * bending and torsion need. Their amplitudes follow from the strain within each element
 * (Hellinger-Reissner), so the unknowns are the displacements alone.
 *
 * <p>Each mode has a mean of zero, so the patch test holds on any mesh. The flexibility between
 * modes of different polynomials is neglected; it is zero in a parallelepiped.
 */
record HybridStress(Calculus calculus, HookesLaw law, ElementMeans means) {
  static boolean suits(ElementType type) {
    return type == ElementType.QUAD4 || type == ElementType.HEX8;
  }

  Tensor of(Tensor elasticStrain) {
    int dimension = calculus.dimension();
    Tensor stress = constantPart(elasticStrain);
    for (int k = 0; k < dimension; k++) {
      Vec next = axis((k + 1) % dimension);
      List<Tensor> modes = new ArrayList<>(List.of(Tensor.outer(next)));
      if (dimension == 3) {
        Vec last = axis((k + 2) % 3);
        modes.add(Tensor.outer(last));
        modes.add(Tensor.of(3, 3, (i, j) -> next.get(i).times(last.get(j))).symmetricPart());
        stress =
            stress.plus(
                varyingPart(
                    coordinate((k + 1) % 3).times(coordinate((k + 2) % 3)),
                    List.of(Tensor.outer(axis(k))),
                    elasticStrain));
      } else if (!law.isPlaneStress()) {
        modes.add(unit(2, 2));
      }
      stress = stress.plus(varyingPart(coordinate(k), modes, elasticStrain));
    }
    return stress;
  }

  /** The mean stiffness times the mean strain. */
  private Tensor constantPart(Tensor strain) {
    Tensor stress = Tensor.of(3, 3, (i, j) -> ZERO);
    for (int k = 0; k < 3; k++) {
      for (int l = k; l < 3; l++) {
        Tensor response = law.stress(unit(k, l));
        stress =
            stress.plus(
                Tensor.of(3, 3, (i, j) -> means.of(response.get(i, j)))
                    .times(means.of(strain.get(k, l))));
      }
    }
    return stress;
  }

  /** The combination of modes, times a polynomial, whose strain does the same work on each mode. */
  private Tensor varyingPart(Expression polynomial, List<Tensor> modes, Tensor strain) {
    Expression shape = means.centred(polynomial);
    List<Tensor> strains = modes.stream().map(law::strain).toList();
    Tensor flexibility =
        Tensor.of(
            modes.size(),
            modes.size(),
            (i, j) ->
                means.of(
                    shape
                        .squared()
                        .times(modes.get(Math.min(i, j)).contract(strains.get(Math.max(i, j))))));
    Vec amplitudes =
        flexibility
            .inverse()
            .dot(Vec.of(modes.size(), i -> means.of(shape.times(modes.get(i).contract(strain)))));
    return IntStream.range(0, modes.size())
        .mapToObj(i -> modes.get(i).times(shape.times(amplitudes.get(i))))
        .reduce(Tensor::plus)
        .orElseThrow();
  }

  private Vec axis(int k) {
    Vec direction = calculus.elementAxis(k);
    return Vec.of(3, i -> i < direction.size() ? direction.get(i) : ZERO);
  }

  private static Expression coordinate(int k) {
    return new ReferenceCoordinate(k).of();
  }

  private static Tensor unit(int k, int l) {
    return Tensor.of(3, 3, (i, j) -> (i == k && j == l) || (i == l && j == k) ? ONE : ZERO);
  }
}
