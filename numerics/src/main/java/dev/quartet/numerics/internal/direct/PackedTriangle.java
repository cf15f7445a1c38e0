package dev.quartet.numerics.internal.direct;

import static dev.quartet.numerics.internal.dense.DenseKernel.RUN;
import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.dense.ArrayLoops;

/**
 * The columns of L or the rows of U of one front, one after another. Each starts and ends with a
 * whole run, filled up with zeros, so that a solve reads them as a single stream.
 */
final class PackedTriangle {
  private static final double[] NONE = {};

  /** Values in a cache line, and in as much as the cache holds. */
  private static final int CACHE_LINE = 16;

  private static final int CACHED = 200_000;

  /** Keeps the compiler from dropping {@link #fetch}. */
  int fetched;

  private final int count;
  private final int order;
  private final float[] narrow;
  private final double[] wide;

  PackedTriangle(int count, int order, boolean single) {
    this.count = count;
    this.order = order;
    int total = 0;
    for (int line = 0; line < count; line++) {
      total += length(line);
    }

    narrow = new float[single ? total : 0];
    wide = single ? NONE : new double[total];
  }

  boolean fits(int otherCount, int otherOrder, boolean single) {
    return count == otherCount && order == otherOrder && single == isSingle();
  }

  /** Takes what lies beyond the diagonal, in the order in which a solve reads it. */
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
        narrow[at + i] = (float) front[start + i * step];
      }
    } else {
      for (int i = 0; i < length; i++) {
        wide[at + i] = front[start + i * step];
      }
    }
  }

  /** As columns below a unit diagonal. */
  void solveForward(ArrayLoops loops, double[] work) {
    fetch();
    for (int line = 0, at = 0; line < count; at += length(line++)) {
      if (isSingle()) {
        loops.addMultiple(-work[line], narrow, at, work, from(line), length(line));
      } else {
        loops.addMultiple(-work[line], wide, at, work, from(line), length(line));
      }
    }
  }

  /** As rows beyond a diagonal. */
  void solveBackward(ArrayLoops loops, double[] inverseDiagonal, double[] work, double[] scratch) {
    fetch();
    for (int line = count - 1, at = 0; line >= 0; at += length(line--)) {
      double known =
          isSingle()
              ? loops.dot(narrow, at, work, from(line), length(line), scratch)
              : loops.dot(wide, at, work, from(line), length(line), scratch);
      work[line] = (work[line] - known) * inverseDiagonal[line];
    }
  }

  /** Reading one value of each cache line draws them in far faster than the solve would. */
  private void fetch() {
    int bits = 0;
    for (int at = 0, end = Math.min(CACHED, narrow.length); at < end; at += CACHE_LINE) {
      bits |= Float.floatToRawIntBits(narrow[at]);
    }
    fetched = bits;
  }

  private boolean isSingle() {
    return wide == NONE;
  }

  private static int from(int line) {
    return (line + 1) & -RUN;
  }

  private int length(int line) {
    return padded(order) - from(line);
  }
}
