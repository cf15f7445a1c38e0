package dev.quartet.fem.internal.element;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Arithmetic on single points and directions. */
public final class Points {
  private Points() {}

  public static double[] difference(double[] a, double[] b) {
    return Vectors.minus(a, b);
  }

  public static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  public static double length(double[] a) {
    return Math.sqrt(Vectors.dot(a, a));
  }

  public static double distance(double[] a, double[] b) {
    return length(difference(a, b));
  }

  /** The determinant of a matrix of order 3 or less. */
  public static double determinant(double[][] m) {
    return switch (m.length) {
      case 0 -> 1;
      case 1 -> m[0][0];
      case 2 -> m[0][0] * m[1][1] - m[0][1] * m[1][0];
      default ->
          m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1])
              - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0])
              + m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
    };
  }

  /** A point as messages show it. */
  public static String describe(double[] point) {
    return Arrays.stream(point)
        .mapToObj(Numbers::brief)
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
