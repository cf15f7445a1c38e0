package dev.quartet.numerics.internal.direct;

import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.parallel.Workers;

/**
 * Partly factorises a symmetric front as L D Lᵀ, without pivoting. It uses only the lower triangle,
 * and does half the work of LU.
 */
final class FrontCholesky {
  private static final int PANEL = 48;
  private static final int COLUMNS_PER_TASK = 24;
  private static final int PARALLEL_ORDER = 400;

  /**
   * After {@link PivotScaling}, a smaller pivot means that the matrix is indefinite or nearly
   * singular. LU then takes over.
   */
  private static final double LEAST_PIVOT = 1e-10;

  private final DenseKernel kernel;
  private final Workers workers;

  /** For each column, -D times its row of the panel's part of L. */
  private double[] multipliers = {};

  FrontCholesky(DenseKernel kernel, Workers workers) {
    this.kernel = kernel;
    this.workers = workers;
  }

  /** Eliminates the first {@code summed} unknowns. Returns false if a pivot is not positive. */
  boolean eliminate(DenseFront front, int summed) {
    int order = front.rows.length;
    if (multipliers.length < order * PANEL) {
      multipliers = new double[order * PANEL];
    }
    for (int panel = 0; panel < summed; panel += PANEL) {
      int first = panel;
      int end = Math.min(summed, first + PANEL);
      for (int k = first; k < end; k++) {
        update(front, first, k, k, k + 1);
        if (!divideByPivot(front, k)) {
          return false;
        }
      }
      if (order - end < PARALLEL_ORDER) {
        for (int from = end; from < order; from += COLUMNS_PER_TASK) {
          update(front, first, end, from, Math.min(order, from + COLUMNS_PER_TASK));
        }
      } else {
        workers.forRanges(
            order - end,
            COLUMNS_PER_TASK,
            (from, to) -> update(front, first, end, end + from, end + to));
      }
    }
    return true;
  }

  private static boolean divideByPivot(DenseFront front, int k) {
    double[] values = front.values;
    int column = k * front.stride;
    double inverse = 1 / values[column + k];
    for (int i = column + k + 1, end = column + front.rows.length; i < end; i++) {
      values[i] *= inverse;
    }
    return values[column + k] >= LEAST_PIVOT;
  }

  /** Applies the pivots from {@code first} to {@code end} to a range of later columns. */
  private void update(DenseFront front, int first, int end, int from, int to) {
    double[] values = front.values;
    int stride = front.stride;
    for (int k = first; k < end; k++) {
      double pivot = values[k * stride + k];
      for (int j = from; j < to; j++) {
        multipliers[j * PANEL + k - first] = -pivot * values[k * stride + j];
      }
    }
    kernel.multiplyAdd(
        to - from,
        DenseKernel.padded(front.rows.length - from),
        end - first,
        multipliers,
        from * PANEL,
        PANEL,
        values,
        first * stride + from,
        stride,
        values,
        from * stride + from,
        stride);
  }
}
