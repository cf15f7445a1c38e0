package dev.quartet.numerics.internal.direct;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * A pool of arrays for one thread. The most recently released is reused first, since it is still in
 * the cache.
 */
final class ArrayPool {
  /** Longer arrays are rare, so pooling them would only waste memory. */
  private static final int LARGEST = 1 << 19;

  private static final int MOST_OF_A_SIZE = 6;

  private final List<Deque<double[]>> bySize =
      Stream.<Deque<double[]>>generate(ArrayDeque::new).limit(Integer.SIZE).toList();

  /** Returns an array of at least this length, with arbitrary contents. */
  double[] take(int length) {
    if (length > LARGEST || length < 2) {
      return new double[length];
    }
    int power = Integer.SIZE - Integer.numberOfLeadingZeros(length - 1);
    double[] used = bySize.get(power).pollLast();
    return used != null ? used : new double[1 << power];
  }

  void release(double[] array) {
    if (array.length <= LARGEST && array.length >= 2) {
      Deque<double[]> alike = bySize.get(Integer.numberOfTrailingZeros(array.length));
      if (alike.size() < MOST_OF_A_SIZE) {
        alike.addLast(array);
      }
    }
  }
}
