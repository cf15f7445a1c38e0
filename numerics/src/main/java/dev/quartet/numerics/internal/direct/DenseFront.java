package dev.quartet.numerics.internal.direct;

import static dev.quartet.numerics.internal.dense.DenseKernel.RUN;
import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;

/**
 * A workspace in which one frontal matrix is assembled and partly factorised, in column-major
 * order. A column with no stable pivot is delayed to the parent front.
 */
final class DenseFront {
  private static final int PANEL = 48;
  private static final int COLUMNS_PER_TASK = 64;
  private static final int PARALLEL_ORDER = 400;

  /**
   * A pivot is stable if it is at least this fraction of its column's largest entry (threshold
   * pivoting).
   */
  private static final double THRESHOLD = 0.01;

  /**
   * After {@link PivotScaling}, a diagonal entry of at least this size is accepted, whatever the
   * units of other fields.
   */
  private static final double EXPECTED_DIAGONAL = 1e-3;

  private static final double NEGLIGIBLE = 1e-13;

  double[] values = {};
  int stride;

  /** The unknown that each row and each column stands for. */
  int[] rows = {};

  int[] columns = {};

  final ArrayPool pool = new ArrayPool();
  final FrontCholesky cholesky;

  private final DenseKernel kernel;
  private final Workers workers;
  private final double[] multipliers = new double[PANEL];
  private final double[] negatedInverse = new double[PANEL * PANEL];
  private double[] trial = {};
  private double[] negatedUpper = {};
  private int order;

  DenseFront(DenseKernel kernel, Workers workers) {
    this.kernel = kernel;
    this.workers = workers;
    cholesky = new FrontCholesky(kernel, workers);
  }

  void reset(int order) {
    this.order = order;
    // The kernel writes past the last row. An odd number of runs avoids cache conflicts between
    // columns.
    stride = (padded(order) + RUN) | RUN;
    if (values.length < stride * order) {
      values = new double[stride * order];
      trial = new double[stride];
      negatedUpper = new double[order * PANEL];
    } else {
      Arrays.fill(values, 0, stride * order, 0);
    }
    rows = new int[order];
    columns = new int[order];
  }

  /**
   * Eliminates those of the first {@code summed} (fully summed) unknowns that have stable pivots,
   * and returns how many.
   */
  int eliminate(int summed, boolean trustDiagonal) {
    int done = 0;
    boolean offDiagonal = false;
    while (done < summed) {
      int before = done;
      int candidates = summed;
      while (done < candidates) {
        int first = done;
        while (done < candidates && done - first < PANEL) {
          if (tryPivot(first, done, offDiagonal ? summed : done + 1, trustDiagonal)) {
            done++;
          } else {
            swapRows(done, --candidates);
            swapColumns(done, candidates);
          }
        }
        updateRest(first, done);
      }
      if (done == before && offDiagonal) {
        break;
      }
      offDiagonal = done == before;
    }
    return done;
  }

  /**
   * Applies the panel's earlier pivots to column k, and keeps the result if it has a stable pivot.
   */
  private boolean tryPivot(int first, int k, int rowLimit, boolean trustDiagonal) {
    System.arraycopy(values, k * stride + first, trial, first, stride - first);
    for (int j = first; j < k; j++) {
      double upper = trial[j];
      multipliers[j - first] = -upper;
      for (int i = j + 1, column = j * stride; i < k; i++) {
        trial[i] -= values[column + i] * upper;
      }
    }
    kernel.multiplyAdd(
        1,
        padded(order - k),
        k - first,
        multipliers,
        0,
        0,
        values,
        first * stride + k,
        stride,
        trial,
        k,
        0);
    int best = largest(k, rowLimit);
    double pivot = trial[best];
    boolean expected = trustDiagonal && best == k && Math.abs(pivot) >= EXPECTED_DIAGONAL;
    if (!expected
        && !(Math.abs(pivot)
            >= Math.max(NEGLIGIBLE, THRESHOLD * Math.abs(trial[largest(k, order)])))) {
      return false;
    }
    swapRows(k, best);
    trial[best] = trial[k];
    double inverse = 1 / pivot;
    for (int i = k + 1; i < order; i++) {
      trial[i] *= inverse;
    }
    trial[k] = pivot;
    System.arraycopy(trial, first, values, k * stride + first, order - first);
    return true;
  }

  private int largest(int from, int to) {
    int best = from;
    for (int i = from + 1; i < to; i++) {
      best = Math.abs(trial[i]) > Math.abs(trial[best]) ? i : best;
    }
    return best;
  }

  /** Applies the pivots from {@code first} to {@code end} to all later columns. */
  private void updateRest(int first, int end) {
    if (end == first || end == order) {
      return;
    }
    invertPanel(first, end - first);
    if (order - end < PARALLEL_ORDER) {
      updateColumns(first, end, end, order);
    } else {
      workers.forRanges(
          order - end,
          COLUMNS_PER_TASK,
          (from, to) -> updateColumns(first, end, end + from, end + to));
    }
  }

  /** Inverting the panel's unit triangle turns the solves with it into one more product. */
  private void invertPanel(int first, int width) {
    Arrays.fill(negatedInverse, 0, width * PANEL, 0);
    for (int j = width - 1; j >= 0; j--) {
      for (int i = j + 1; i < width; i++) {
        multipliers[i] = -values[(first + j) * stride + first + i];
      }
      kernel.multiplyAdd(
          1,
          padded(width),
          width - j - 1,
          multipliers,
          j + 1,
          0,
          negatedInverse,
          (j + 1) * PANEL,
          PANEL,
          negatedInverse,
          j * PANEL,
          0);
      negatedInverse[j * PANEL + j] = -1;
    }
  }

  private void updateColumns(int first, int end, int from, int to) {
    int width = end - first;
    int run = padded(width);
    Arrays.fill(negatedUpper, from * run, to * run, 0);
    kernel.multiplyAdd(
        to - from,
        run,
        width,
        values,
        from * stride + first,
        stride,
        negatedInverse,
        0,
        PANEL,
        negatedUpper,
        from * run,
        run);
    for (int j = from; j < to; j++) {
      for (int i = 0; i < width; i++) {
        values[j * stride + first + i] = -negatedUpper[j * run + i];
      }
    }
    kernel.multiplyAdd(
        to - from,
        padded(order - end),
        width,
        negatedUpper,
        from * run,
        run,
        values,
        first * stride + end,
        stride,
        values,
        from * stride + end,
        stride);
  }

  private void swapRows(int a, int b) {
    if (a != b) {
      swap(a, b, stride, rows);
    }
  }

  private void swapColumns(int a, int b) {
    if (a != b) {
      swap(a, b, 1, columns);
    }
  }

  /** Swaps two rows if {@code step} is the stride, or two columns if it is 1. */
  private void swap(int a, int b, int step, int[] unknowns) {
    int across = step == 1 ? stride : 1;
    for (int i = 0, atA = a * across, atB = b * across; i < order; i++, atA += step, atB += step) {
      double held = values[atA];
      values[atA] = values[atB];
      values[atB] = held;
    }
    int unknown = unknowns[a];
    unknowns[a] = unknowns[b];
    unknowns[b] = unknown;
  }
}
