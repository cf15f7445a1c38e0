package dev.quartet.numerics.internal.sparse;

import static dev.quartet.numerics.internal.dense.DenseKernel.RUN;

import dev.quartet.numerics.internal.dense.ArrayLoops;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.parallel.Workers;

/**
 * A sparse matrix laid out for fast repeated products. Where a run of rows has its entries on few
 * diagonals, as on a structured mesh, it is multiplied with SIMD instructions and no column
 * indices. Other rows stay compressed.
 */
public abstract sealed class PackedMatrix {
  /** Rows in one task; a multiple of {@link DenseKernel#RUN}. */
  public static final int GRAIN = 8192;

  /** A core reads two ranges of memory at once faster than one. */
  private static final int STREAMS = 2;

  final Sparsity sparsity;
  final Diagonals layout;
  final ArrayLoops loops;

  private PackedMatrix(Sparsity sparsity, Workers workers) {
    this.sparsity = sparsity;
    layout = sparsity.diagonals(workers);
    loops = DenseKernels.forUnknowns(sparsity.rowCount()).loops();
  }

  public double[] times(double[] x, Workers workers) {
    double[] product = new double[sparsity.rowCount()];
    workers.forRanges(product.length, GRAIN, (from, to) -> times(x, product, from, to));
    return product;
  }

  /** Sets some rows of the product, from a multiple of {@link DenseKernel#RUN} on. */
  public void times(double[] x, double[] product, int from, int to) {
    int share = DenseKernel.padded((to - from + STREAMS - 1) / STREAMS);
    for (int offset = 0; offset < share; offset += RUN) {
      for (int first = from + offset; first < to; first += share) {
        runTimes(x, product, first, Math.min(to, first + RUN));
      }
    }
  }

  private void runTimes(double[] x, double[] product, int first, int end) {
    int[] offsets = layout.offsets(first);
    if (offsets.length > 0) {
      diagonalsTimes(layout.start(first), offsets, x, product, first);
    } else {
      for (int row = first, shift = layout.start(first) - sparsity.start(first); row < end; row++) {
        product[row] = rowTimes(row, shift, x);
      }
    }
  }

  abstract void diagonalsTimes(int at, int[] offsets, double[] x, double[] product, int row);

  abstract double rowTimes(int row, int shift, double[] x);

  /**
   * Copies the entries of one run of rows. {@code places} gives their packed positions; if it is
   * empty, they keep their order.
   */
  interface Mover {
    void move(int firstEntry, int count, int first, int[] places);
  }

  void forEachRun(Workers workers, Mover mover) {
    workers.forRanges(
        sparsity.rowCount(),
        GRAIN,
        (from, to) -> {
          for (int row = from; row < to; row += RUN) {
            mover.move(
                sparsity.start(row),
                sparsity.start(Math.min(to, row + RUN)) - sparsity.start(row),
                layout.start(row),
                layout.places(row));
          }
        });
  }

  /** A packed matrix in double precision. */
  public static final class Exact extends PackedMatrix {
    private final double[] values;

    Exact(Sparsity sparsity, double[] compressed, Workers workers) {
      super(sparsity, workers);
      values = layout.isEmpty() ? compressed : new double[layout.size()];
      if (!layout.isEmpty()) {
        forEachRun(
            workers,
            (entry, count, first, places) -> {
              for (int i = 0; i < count; i++) {
                values[first + (places.length == 0 ? i : places[i])] = compressed[entry + i];
              }
            });
      }
    }

    /**
     * Sets the entries of a matrix with the same sparsity to this one's, plus a multiple of
     * another's.
     */
    public void plus(double factor, Exact other, double[] compressed, Workers workers) {
      forEachRun(
          workers,
          (entry, count, first, places) -> {
            for (int i = 0; i < count; i++) {
              int own = first + (places.length == 0 ? i : places[i]);
              compressed[entry + i] = values[own] + factor * other.values[own];
            }
          });
    }

    @Override
    void diagonalsTimes(int at, int[] offsets, double[] x, double[] product, int row) {
      loops.diagonalsTimes(values, at, offsets, x, product, row);
    }

    @Override
    double rowTimes(int row, int shift, double[] x) {
      return sparsity.rowTimes(row, values, shift, x);
    }
  }

  /** A packed matrix in single precision, which halves the memory traffic. */
  static final class Rounded extends PackedMatrix {
    private final float[] values;

    Rounded(Sparsity sparsity, double factor, double[] compressed, Workers workers) {
      super(sparsity, workers);
      values = new float[layout.isEmpty() ? compressed.length : layout.size()];
      forEachRun(
          workers,
          (entry, count, first, places) -> {
            for (int i = 0; i < count; i++) {
              values[first + (places.length == 0 ? i : places[i])] =
                  (float) (factor * compressed[entry + i]);
            }
          });
    }

    @Override
    void diagonalsTimes(int at, int[] offsets, double[] x, double[] product, int row) {
      loops.diagonalsTimes(values, at, offsets, x, product, row);
    }

    @Override
    double rowTimes(int row, int shift, double[] x) {
      double even = 0;
      double odd = 0;
      int at = sparsity.start(row);
      int end = sparsity.end(row);
      for (; at + 1 < end; at += 2) {
        even += values[at + shift] * x[sparsity.column(at)];
        odd += values[at + shift + 1] * x[sparsity.column(at + 1)];
      }
      return at < end ? even + odd + values[at + shift] * x[sparsity.column(at)] : even + odd;
    }
  }
}
