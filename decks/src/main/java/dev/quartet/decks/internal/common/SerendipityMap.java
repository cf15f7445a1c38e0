package dev.quartet.decks.internal.common;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Maps the unit square or triangle on to a block whose sides are polynomials through evenly spaced
 * points.
 */
public final class SerendipityMap {
  private SerendipityMap() {}

  public static double[] curve(List<double[]> points, double share) {
    int order = points.size() - 1;
    double[] sum = new double[2];
    for (int k = 0; k <= order; k++) {
      double weight = 1;
      for (int other = 0; other <= order; other++) {
        weight *= other == k ? 1 : (share * order - other) / (k - other);
      }
      Vectors.addTo(sum, weight, points.get(k));
    }
    return sum;
  }

  /**
   * Maps a point of the unit square. The sides are in order round the block, each with both its
   * ends.
   */
  public static double[] quadrilateral(List<List<double[]>> sides, double a, double b) {
    double[] along = {a, b, 1 - a, 1 - b};
    double[] sum = new double[2];
    for (int side = 0; side < 4; side++) {
      double nearness = along[(side + 3) % 4];
      Vectors.addTo(
          sum,
          nearness,
          Vectors.plus(
              curve(sides.get(side), along[side]), along[side] - 1, sides.get(side).get(0)));
    }
    return sum;
  }

  /**
   * Maps a point of the unit triangle. A cubic triangle has its centre at the mean of its corners.
   */
  public static double[] triangle(List<List<double[]>> sides, double a, double b) {
    double[] areas = {1 - a - b, a, b};
    double[] sum = new double[2];
    for (int side = 0; side < 3; side++) {
      List<double[]> points = sides.get(side);
      int order = points.size() - 1;
      for (int k = 0; k < order; k++) {
        Vectors.addTo(
            sum,
            rising(areas[side], order - k, order) * rising(areas[(side + 1) % 3], k, order),
            points.get(k));
      }
      Vectors.addTo(sum, order == 3 ? 9 * areas[0] * a * b : 0, points.get(0));
    }
    return sum;
  }

  private static double rising(double area, int steps, int order) {
    return IntStream.range(0, steps)
        .mapToDouble(k -> (order * area - k) / (k + 1))
        .reduce(1, (x, y) -> x * y);
  }
}
