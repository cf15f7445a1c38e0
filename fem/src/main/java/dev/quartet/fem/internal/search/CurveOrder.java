package dev.quartet.fem.internal.search;

import dev.quartet.fem.internal.mesh.Extent;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sorts points along a Morton curve, so that neighbours in the order are neighbours in space. */
public final class CurveOrder {
  private CurveOrder() {}

  /** The numbers of the points, in the curve's order. */
  public static int[] of(int dimension, int count, Extent.Coordinates coordinates) {
    Extent extent = Extent.of(dimension, count, coordinates);
    int indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(count);
    int bits = Math.min(20, (63 - indexBits) / dimension);
    double widest = IntStream.range(0, dimension).mapToDouble(extent::width).max().orElseThrow();
    double scale = widest > 0 ? ((1 << bits) - 1) / widest : 0;
    long[] keys = new long[count];
    for (int point = 0; point < count; point++) {
      long code = 0;
      for (int axis = 0; axis < dimension; axis++) {
        long step = (long) ((coordinates.at(point, axis) - extent.low().get(axis)) * scale);
        for (int bit = 0; bit < bits; bit++) {
          code |= (step >> bit & 1) << (bit * dimension + axis);
        }
      }
      keys[point] = code << indexBits | point;
    }
    Arrays.sort(keys);
    int[] order = new int[count];
    Arrays.setAll(order, i -> (int) (keys[i] & ((1L << indexBits) - 1)));
    return order;
  }
}
