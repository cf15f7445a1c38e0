package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;

/**
 * A sparse matrix in single precision, which is enough to precondition and spares memory's time.
 */
final class Rows {
  static final int PER_TASK = 4096;

  final int columnCount;
  final int[] starts;
  final int[] columns;
  final float[] values;

  /** Adds the entries of a row to a sum, in any order. */
  interface Lister {
    void list(int row, Sum sum);
  }

  Rows(int columnCount, int[] starts, int[] columns, float[] values) {
    this.columnCount = columnCount;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  static Rows of(int rowCount, int columnCount, Lister lister, Workers workers) {
    int[] starts = new int[rowCount + 1];
    int grain = Math.max(64, Math.min(PER_TASK, rowCount / 32));
    int[][] columnParts = new int[(rowCount + grain - 1) / grain][];
    float[][] valueParts = new float[columnParts.length][];
    Spares<Sum> sums = new Spares<>(() -> new Sum(columnCount));
    workers.forRanges(
        rowCount,
        grain,
        (from, to) ->
            sums.lend(
                sum -> {
                  sum.size = 0;
                  for (int row = from; row < to; row++) {
                    int first = sum.size;
                    lister.list(row, sum);
                    sum.endRow(first);
                    starts[row + 1] = sum.size - first;
                  }
                  columnParts[from / grain] = Arrays.copyOf(sum.columns, sum.size);
                  valueParts[from / grain] = Arrays.copyOf(sum.values, sum.size);
                }));
    for (int row = 0; row < rowCount; row++) {
      starts[row + 1] = Math.addExact(starts[row + 1], starts[row]);
    }
    Rows whole =
        new Rows(columnCount, starts, new int[starts[rowCount]], new float[starts[rowCount]]);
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

  Rows times(Rows right, Workers workers) {
    return of(
        rowCount(),
        right.columnCount,
        (row, sum) -> {
          for (int at = starts[row]; at < starts[row + 1]; at++) {
            int middle = columns[at];
            for (int other = right.starts[middle], end = right.starts[middle + 1];
                other < end;
                other++) {
              sum.add(right.columns[other], (double) values[at] * right.values[other]);
            }
          }
        },
        workers);
  }

  Rows transpose() {
    int[] next = new int[columnCount + 1];
    for (int column : columns) {
      next[column + 1]++;
    }
    for (int column = 0; column < columnCount; column++) {
      next[column + 1] += next[column];
    }
    Rows turned =
        new Rows(rowCount(), next.clone(), new int[columns.length], new float[columns.length]);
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

  /** Some of the entries times a vector. Two sums keep the processor from waiting for each one. */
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

  /** Rows under construction. */
  static final class Sum {
    private final double[] dense;
    private final boolean[] listed;
    private int[] columns = new int[1024];
    private float[] values = new float[1024];
    private int size;

    private Sum(int columnCount) {
      dense = new double[columnCount];
      listed = new boolean[columnCount];
    }

    void add(int column, double value) {
      if (!listed[column]) {
        if (size == columns.length) {
          columns = Arrays.copyOf(columns, 2 * size);
          values = Arrays.copyOf(values, 2 * size);
        }
        listed[column] = true;
        columns[size++] = column;
      }
      dense[column] += value;
    }

    private void endRow(int first) {
      Arrays.sort(columns, first, size);
      for (int at = first; at < size; at++) {
        values[at] = (float) dense[columns[at]];
        dense[columns[at]] = 0;
        listed[columns[at]] = false;
      }
    }
  }
}
