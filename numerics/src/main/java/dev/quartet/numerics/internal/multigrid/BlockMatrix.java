package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.Arrays;

/** A sparse matrix of 3 × 3 blocks in compressed rows (BSR format). Columns are in any order. */
final class BlockMatrix implements BlockRows {
  private static final int ROWS_PER_TASK = 512;

  final int columnCount;
  final int[] starts;
  final int[] columns;
  final double[] values;

  /** Adds the blocks of a row to an empty accumulator. */
  interface Lister {
    void addRow(int row, BlockAccumulator sum);
  }

  private BlockMatrix(int columnCount, int[] starts) {
    this.columnCount = columnCount;
    this.starts = starts;
    columns = new int[starts[starts.length - 1]];
    values = new double[Math.multiplyExact(BLOCK, columns.length)];
  }

  static BlockMatrix of(int rowCount, int columnCount, Lister lister, Workers workers) {
    int[] starts = new int[rowCount + 1];
    int[][] columnParts = new int[(rowCount + ROWS_PER_TASK - 1) / ROWS_PER_TASK][];
    double[][] valueParts = new double[columnParts.length][];
    WorkspacePool<RowBuffer> buffers = new WorkspacePool<>(() -> new RowBuffer(columnCount));
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) ->
            buffers.lend(
                buffer -> {
                  buffer.columns.clear();
                  for (int row = from; row < to; row++) {
                    lister.addRow(row, buffer.sum);
                    starts[row + 1] = buffer.endRow();
                  }
                  columnParts[from / ROWS_PER_TASK] = buffer.columns.toArray();
                  valueParts[from / ROWS_PER_TASK] =
                      Arrays.copyOf(buffer.values, BLOCK * buffer.columns.size());
                }));
    for (int row = 0; row < rowCount; row++) {
      starts[row + 1] += starts[row];
    }
    BlockMatrix whole = new BlockMatrix(columnCount, starts);
    workers.forRanges(
        columnParts.length,
        1,
        (part, next) -> {
          int first = starts[part * ROWS_PER_TASK];
          System.arraycopy(columnParts[part], 0, whole.columns, first, columnParts[part].length);
          System.arraycopy(
              valueParts[part], 0, whole.values, BLOCK * first, valueParts[part].length);
        });
    return whole;
  }

  /** The product of a square matrix, or of a {@code BlockMatrix}, with another. */
  static BlockMatrix product(BlockRows left, BlockMatrix right, Workers workers) {
    WorkspacePool<BlockAccumulator> rows =
        new WorkspacePool<>(() -> new BlockAccumulator(right.rowCount()));
    Lister lister =
        left instanceof BlockMatrix stored
            ? (row, sum) -> {
              for (int at = stored.starts[row]; at < stored.starts[row + 1]; at++) {
                sum.addProduct(stored.values, BLOCK * at, right, stored.columns[at]);
              }
            }
            : (row, sum) ->
                rows.lend(
                    own -> {
                      left.addRow(row, own);
                      for (int i = 0; i < own.size; i++) {
                        sum.addProduct(own.values, BLOCK * i, right, own.columns[i]);
                      }
                      own.clear();
                    });
    return of(left.rowCount(), right.columnCount, lister, workers);
  }

  @Override
  public int rowCount() {
    return starts.length - 1;
  }

  @Override
  public void addRow(int row, BlockAccumulator sum) {
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      int to = sum.positionOf(columns[at]);
      System.arraycopy(values, BLOCK * at, sum.values, to, BLOCK);
    }
  }

  BlockMatrix transpose() {
    int[] next = new int[columnCount + 1];
    for (int column : columns) {
      next[column + 1]++;
    }
    for (int column = 0; column < columnCount; column++) {
      next[column + 1] += next[column];
    }
    BlockMatrix turned = new BlockMatrix(rowCount(), next.clone());
    for (int row = 0; row < rowCount(); row++) {
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        turned.setTransposed(next[columns[at]]++, row, values, BLOCK * at);
      }
    }
    return turned;
  }

  private void setTransposed(int entry, int column, double[] blocks, int block) {
    columns[entry] = column;
    for (int i = 0, to = BLOCK * entry; i < 3; i++, to += 3) {
      values[to] = blocks[block + i];
      values[to + 1] = blocks[block + 3 + i];
      values[to + 2] = blocks[block + 6 + i];
    }
  }

  /** Adds a multiple of this times a vector to another. */
  void addProduct(double factor, double[] x, double[] target, Workers workers) {
    int grain = (int) Math.max(1, 20_000L * rowCount() / Math.max(1, columns.length));
    workers.forRanges(
        rowCount(),
        grain,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            addRowProduct(row, factor, x, target);
          }
        });
  }

  private void addRowProduct(int row, double factor, double[] vector, double[] target) {
    double first = 0;
    double second = 0;
    double third = 0;
    for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      int column = 3 * columns[entry];
      int at = BLOCK * entry;
      double x = vector[column];
      double y = vector[column + 1];
      double z = vector[column + 2];
      first += values[at] * x + values[at + 1] * y + values[at + 2] * z;
      second += values[at + 3] * x + values[at + 4] * y + values[at + 5] * z;
      third += values[at + 6] * x + values[at + 7] * y + values[at + 8] * z;
    }
    target[3 * row] += factor * first;
    target[3 * row + 1] += factor * second;
    target[3 * row + 2] += factor * third;
  }

  /** Collects the finished rows of one task. */
  private static final class RowBuffer {
    final BlockAccumulator sum;
    final IntList columns = new IntList();
    double[] values = {};

    RowBuffer(int columnCount) {
      sum = new BlockAccumulator(columnCount);
    }

    /** Returns the number of blocks in the row. */
    int endRow() {
      int count = sum.size;
      int used = BLOCK * columns.size();
      if (used + BLOCK * count > values.length) {
        values = Arrays.copyOf(values, 2 * (used + BLOCK * count));
      }
      System.arraycopy(sum.values, 0, values, used, BLOCK * count);
      columns.addAll(sum.columns, 0, count);
      sum.clear();
      return count;
    }
  }
}
