package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.Arrays;

/**
 * A sparse matrix in single precision, which is enough for a preconditioner and halves the memory
 * traffic.
 */
final class FloatMatrix {
  static final int PER_TASK = 4096;

  final int columnCount;
  final int[] starts;
  final int[] columns;
  final float[] values;

  /** Adds the entries of a row to a sum, in any order. */
  interface Lister {
    void list(int row, Sum sum);
  }

  FloatMatrix(int columnCount, int[] starts, int[] columns, float[] values) {
    this.columnCount = columnCount;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  static FloatMatrix of(int rowCount, int columnCount, Lister lister, Workers workers) {
    int[] starts = new int[rowCount + 1];
    int grain = Math.max(64, Math.min(PER_TASK, rowCount / 32));
    int[][] columnParts = new int[(rowCount + grain - 1) / grain][];
    float[][] valueParts = new float[columnParts.length][];
    WorkspacePool<Sum> sums = new WorkspacePool<>(() -> new Sum(columnCount));
    workers.forRanges(
        rowCount,
        grain,
        (from, to) ->
            sums.lend(
                sum -> {
                  sum.size = 0;
                  for (int row = from; row < to; row++) {
                    sum.rowStart = sum.size;
                    lister.list(row, sum);
                    starts[row + 1] = sum.endRow();
                  }
                  columnParts[from / grain] = Arrays.copyOf(sum.columns, sum.size);
                  valueParts[from / grain] = Arrays.copyOf(sum.values, sum.size);
                }));
    for (int row = 0; row < rowCount; row++) {
      starts[row + 1] = Math.addExact(starts[row + 1], starts[row]);
    }
    FloatMatrix whole =
        new FloatMatrix(
            columnCount, starts, new int[starts[rowCount]], new float[starts[rowCount]]);
    for (int part = 0; part < columnParts.length; part++) {
      System.arraycopy(
          columnParts[part], 0, whole.columns, starts[part * grain], columnParts[part].length);
      System.arraycopy(
          valueParts[part], 0, whole.values, starts[part * grain], valueParts[part].length);
    }
    return whole;
  }

  int rowCount() {
    return starts.length - 1;
  }

  /** The triple product of this matrix and two others, without storing the intermediate product. */
  FloatMatrix times(FloatMatrix middle, FloatMatrix right, Workers workers) {
    WorkspacePool<Sum> firsts = new WorkspacePool<>(() -> new Sum(middle.columnCount));
    return of(
        rowCount(),
        right.columnCount,
        (row, sum) ->
            firsts.lend(
                first -> {
                  for (int at = starts[row]; at < starts[row + 1]; at++) {
                    first.addMultiple(values[at], middle, columns[at]);
                  }
                  first.drainThrough(right, sum);
                }),
        workers);
  }

  FloatMatrix transpose() {
    int[] next = new int[columnCount + 1];
    for (int column : columns) {
      next[column + 1]++;
    }
    for (int column = 0; column < columnCount; column++) {
      next[column + 1] += next[column];
    }
    FloatMatrix turned =
        new FloatMatrix(
            rowCount(), next.clone(), new int[columns.length], new float[columns.length]);
    for (int row = 0; row < rowCount(); row++) {
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        int place = next[columns[at]]++;
        turned.columns[place] = row;
        turned.values[place] = values[at];
      }
    }
    return turned;
  }

  /** Adds this times a vector to another. */
  void addProduct(float[] x, float[] target, Workers workers) {
    workers.forRanges(
        rowCount(),
        Math.max(1, (int) (200_000L * rowCount() / Math.max(1, values.length))),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            target[row] += dot(starts[row], starts[row + 1], x);
          }
        });
  }

  /**
   * The dot product of a range of entries with a vector. Two accumulators let the additions
   * overlap.
   */
  float dot(int from, int to, float[] x) {
    float even = 0;
    float odd = 0;
    int at = from;
    for (; at + 1 < to; at += 2) {
      even += values[at] * x[columns[at]];
      odd += values[at + 1] * x[columns[at + 1]];
    }
    return at < to ? even + odd + values[at] * x[columns[at]] : even + odd;
  }

  /** A sparse accumulator in which rows are built. */
  static final class Sum {
    private final double[] dense;
    private final byte[] listed;
    private int[] columns = new int[1024];
    private float[] values = new float[1024];
    private int size;
    private int rowStart;

    private Sum(int columnCount) {
      dense = new double[columnCount];
      listed = new byte[columnCount];
    }

    void add(int column, double value) {
      if (listed[column] == 0) {
        if (size == columns.length) {
          columns = Arrays.copyOf(columns, 2 * size);
          values = Arrays.copyOf(values, 2 * size);
        }
        listed[column] = 1;
        columns[size++] = column;
      }
      dense[column] += value;
    }

    /** Multiplies what the row has so far. */
    void scale(double factor) {
      for (int at = rowStart; at < size; at++) {
        dense[columns[at]] *= factor;
      }
    }

    private void addMultiple(double factor, FloatMatrix matrix, int row) {
      int from = matrix.starts[row];
      int to = matrix.starts[row + 1];
      if (size + to - from >= columns.length) {
        columns = Arrays.copyOf(columns, 2 * (size + to - from));
        values = Arrays.copyOf(values, columns.length);
      }
      int count = size;
      // Written without a branch, because the processor could not predict it.
      for (int at = from; at < to; at++) {
        int column = matrix.columns[at];
        columns[count] = column;
        count += 1 - listed[column];
        listed[column] = 1;
        dense[column] += factor * matrix.values[at];
      }
      size = count;
    }

    /**
     * Adds the product of its one row and a matrix to another accumulator, and then clears itself.
     */
    private void drainThrough(FloatMatrix matrix, Sum other) {
      for (int at = 0; at < size; at++) {
        other.addMultiple(dense[columns[at]], matrix, columns[at]);
        dense[columns[at]] = 0;
        listed[columns[at]] = 0;
      }
      size = 0;
    }

    /** Finishes the row, and returns its number of entries. */
    private int endRow() {
      Arrays.sort(columns, rowStart, size);
      for (int at = rowStart; at < size; at++) {
        values[at] = (float) dense[columns[at]];
        dense[columns[at]] = 0;
        listed[columns[at]] = 0;
      }
      return size - rowStart;
    }
  }
}
