package dev.quartet.numerics.internal.direct;

import static dev.quartet.numerics.internal.dense.DenseKernel.RUN;
import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.dense.ArrayLoops;

/**
 * The columns of L or the rows of U of one front, stored consecutively. Each is padded with zeros
 * to whole SIMD runs, so that a solve reads memory sequentially.
 */
final class PackedTriangle {
  private static final double[] NONE = {};

  /** The number of values in a cache line, and in the whole cache. */
  private static final int CACHE_LINE = 16;

  private static final int CACHED = 200_000;

  /** Keeps the compiler from dropping {@link #prefetch}. */
  int fetched;

  private final int count;
  private final int order;
  private final float[] singles;
  private final double[] doubles;

  PackedTriangle(int count, int order, boolean single) {
    this.count = count;
    this.order = order;
    int total = 0;
    for (int line = 0; line < count; line++) {
      total += length(line);
    }

    singles = new float[single ? total : 0];
    doubles = single ? NONE : new double[total];
  }

  boolean fits(int otherCount, int otherOrder, boolean single) {
    return count == otherCount && order == otherOrder && single == isSingle();
  }

  /** Copies the off-diagonal entries in the order in which a solve reads them. */
  void fill(double[] front, int stride, boolean byColumns) {
    for (int i = 0, at = 0; i < count; i++) {
      int line = byColumns ? i : count - 1 - i;
      int start = byColumns ? line * stride + line + 1 : (line + 1) * stride + line;
      copy(front, start, byColumns ? 1 : stride, at + line + 1 - from(line), order - line - 1);
      at += length(line);
    }
  }

  private void copy(double[] front, int start, int step, int at, int length) {
    if (isSingle()) {
      for (int i = 0; i < length; i++) {
        singles[at + i] = (float) front[start + i * step];
      }
    } else {
      for (int i = 0; i < length; i++) {
        doubles[at + i] = front[start + i * step];
      }
    }
  }

  /** Forward substitution, with the entries as the columns of a unit lower triangle. */
  void solveForward(ArrayLoops loops, double[] work) {
    prefetch();
    for (int line = 0, at = 0; line < count; at += length(line++)) {
      if (isSingle()) {
        loops.addMultiple(-work[line], singles, at, work, from(line), length(line));
      } else {
        loops.addMultiple(-work[line], doubles, at, work, from(line), length(line));
      }
    }
  }

  /** Back substitution with D Lᵀ, with the entries as the columns of L. */
  void solveTransposed(
      ArrayLoops loops, double[] inverseDiagonal, double[] work, double[] scratch) {
    prefetch();
    for (int line = count - 1, at = Math.max(singles.length, doubles.length); line >= 0; line--) {
      at -= length(line);
      work[line] = work[line] * inverseDiagonal[line] - dot(loops, line, at, work, scratch);
    }
  }

  /** Back substitution, with the entries as the rows of an upper triangle. */
  void solveBackward(ArrayLoops loops, double[] inverseDiagonal, double[] work, double[] scratch) {
    prefetch();
    for (int line = count - 1, at = 0; line >= 0; at += length(line--)) {
      work[line] = (work[line] - dot(loops, line, at, work, scratch)) * inverseDiagonal[line];
    }
  }

  /**
   * Prefetches the values. Reading one from each cache line loads them much faster than the solve
   * would.
   */
  private void prefetch() {
    int bits = 0;
    for (int at = 0, end = Math.min(CACHED, singles.length); at < end; at += CACHE_LINE) {
      bits |= Float.floatToRawIntBits(singles[at]);
    }
    fetched = bits;
  }

  private double dot(ArrayLoops loops, int line, int at, double[] work, double[] scratch) {
    return isSingle()
        ? loops.dot(singles, at, work, from(line), length(line), scratch)
        : loops.dot(doubles, at, work, from(line), length(line), scratch);
  }

  private boolean isSingle() {
    return doubles == NONE;
  }

  private static int from(int line) {
    return (line + 1) & -RUN;
  }

  private int length(int line) {
    return padded(order) - from(line);
  }
}
