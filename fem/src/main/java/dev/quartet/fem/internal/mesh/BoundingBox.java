package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The box around some points. */
public record BoundingBox(Doubles low, Doubles high) {
  /** One coordinate of one point. */
  public interface Coordinates {
    double at(int point, int axis);
  }

  public static BoundingBox of(int dimension, int count, Coordinates coordinates) {
    double[] low = new double[dimension];
    double[] high = new double[dimension];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    for (int point = 0; point < count; point++) {
      for (int axis = 0; axis < dimension; axis++) {
        double value = coordinates.at(point, axis);
        low[axis] = Math.min(low[axis], value);
        high[axis] = Math.max(high[axis], value);
      }
    }
    return new BoundingBox(Doubles.adopt(low), Doubles.adopt(high));
  }

  public double width(int axis) {
    return high.get(axis) - low.get(axis);
  }

  public double diagonal() {
    return Points.distance(low.toArray(), high.toArray());
  }

  /** Whether the two share any volume, beyond rounding. */
  public boolean overlaps(BoundingBox other) {
    return IntStream.range(0, low.size())
        .allMatch(
            axis ->
                Math.min(high.get(axis), other.high.get(axis))
                        - Math.max(low.get(axis), other.low.get(axis))
                    > 1e-9 * Math.min(width(axis), other.width(axis)));
  }

  @Override
  public String toString() {
    return Points.describe(low.toArray()) + " to " + Points.describe(high.toArray());
  }
}
