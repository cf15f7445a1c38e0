package dev.quartet.fem.internal.element;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The bubble functions that make an element's velocity stable with a discontinuous pressure. */
public final class Bubbles {
  private static final Map<ElementType, Basis> BASES = new ConcurrentHashMap<>();

  private Bubbles() {}

  /**
   * The face bubbles (in three dimensions only), followed by the interior bubble. There are none if
   * the element has a central node.
   */
  public static Basis of(ElementType type) {
    return BASES.computeIfAbsent(type, Bubbles::make);
  }

  private static Basis make(ElementType type) {
    Shape shape = type.shape();
    boolean complete = type.cornersOf(type.nodeCount() - 1).length == shape.cornerCount();
    int first = complete ? shape.faceCount() + 1 : shape.dimension() == 3 ? 0 : shape.faceCount();
    return Basis.ofProducts(
        IntStream.rangeClosed(first, shape.faceCount())
            .mapToObj(own -> factors(shape, own))
            .toList());
  }

  /** The interior bubble, which is 0 on every face. */
  static Basis inside(Shape shape) {
    return Basis.ofProducts(List.of(factors(shape, shape.faceCount())));
  }

  private static List<double[]> factors(Shape shape, int own) {
    double[] peak = own < shape.faceCount() ? shape.centreOf(shape.faces[own]) : shape.centre();
    return IntStream.range(0, shape.faceCount())
        .filter(face -> face != own)
        .mapToObj(face -> plane(shape, face, peak))
        .toList();
  }

  /**
   * The linear function that is 0 on a face and 1 at a point: its slopes, then its value at the
   * origin.
   */
  private static double[] plane(Shape shape, int face, double[] point) {
    double[] plane = Arrays.copyOf(shape.normal(face), shape.dimension() + 1);
    plane[shape.dimension()] = -Vectors.dot(shape.corners[shape.faces[face][0]], plane);
    return Vectors.times(1 / (Vectors.dot(point, plane) + plane[shape.dimension()]), plane);
  }
}
