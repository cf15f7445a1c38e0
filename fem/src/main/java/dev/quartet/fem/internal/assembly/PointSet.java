package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.numerics.internal.algebra.Vectors;

/** Chooses the reference points at which a form is evaluated on a cell of some type. */
public interface PointSet {
  /** Exact for the product of two of the element's functions. */
  PointSet GAUSS =
      type ->
          Quadrature.of(
              type.shape(),
              2 * type.order() + (type.hasBubble() && type.shape() != Shape.HEXAHEDRON ? 2 : 0));

  /**
   * A rule of higher degree for error norms, since the error is unusually small at the Gauss
   * points.
   */
  PointSet FINE_GAUSS = type -> Quadrature.of(type.shape(), 2 * type.order() + 2);

  PointSet NODES = type -> Quadrature.at(type.referenceNodes());

  PointSet CENTRE = type -> Quadrature.at(type.shape().centre());

  /**
   * Nearly the trapezoidal rule, which lumps sources and couples only the ends of a brick's edges.
   * The points stay a little inside, since the axis and collapsed corners have no volume.
   */
  PointSet NEAR_CORNERS =
      type -> {
        double[] centre = type.shape().centre();
        double stretch =
            switch (type.shape()) {
              case TRIANGLE -> 2;
              case TETRAHEDRON -> Math.sqrt(5);
              case PYRAMID -> 1;
              default -> Math.sqrt(3);
            };
        return Quadrature.of(type.shape(), 2)
            .map(
                point ->
                    Vectors.plus(
                        centre, Math.max(1, 0.98 * stretch), Vectors.minus(point, centre)));
      };

  Quadrature on(ElementType type);

  /** Exact for polynomials of a degree. */
  static PointSet ofDegree(int degree) {
    return type -> Quadrature.of(type.shape(), degree);
  }
}
