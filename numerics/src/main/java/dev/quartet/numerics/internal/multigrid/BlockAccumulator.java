package dev.quartet.numerics.internal.multigrid;

import java.util.Arrays;

/** A sparse accumulator in which one row of 3 × 3 blocks is summed. */
final class BlockAccumulator {
  int size;
  int[] columns = new int[64];

  /** The blocks, in the order of {@link #columns}. */
  double[] values = new double[BlockRows.BLOCK * 64];

  /** For each column, 1 more than its place in the row; 0 if it has no block. */
  private final int[] places;

  BlockAccumulator(int columnCount) {
    places = new int[columnCount];
  }

  /** Where a column's block starts in {@link #values}. The call may replace that array. */
  int positionOf(int column) {
    int place = places[column];
    return BlockRows.BLOCK * ((place != 0 ? place : append(column)) - 1);
  }

  private int append(int column) {
    if (size == columns.length) {
      columns = Arrays.copyOf(columns, 2 * size);
      values = Arrays.copyOf(values, 2 * values.length);
    }
    columns[size++] = column;
    places[column] = size;
    return size;
  }

  /** Adds a block times a row of a matrix. */
  void addProduct(double[] blocks, int block, BlockMatrix right, int row) {
    double[] b = right.values;
    for (int entry = right.starts[row], end = right.starts[row + 1]; entry < end; entry++) {
      int to = positionOf(right.columns[entry]);
      int at = BlockRows.BLOCK * entry;
      double[] sum = values;
      for (int i = 0; i < BlockRows.BLOCK; i += 3) {
        double x = blocks[block + i];
        double y = blocks[block + i + 1];
        double z = blocks[block + i + 2];
        sum[to + i] += x * b[at] + y * b[at + 3] + z * b[at + 6];
        sum[to + i + 1] += x * b[at + 1] + y * b[at + 4] + z * b[at + 7];
        sum[to + i + 2] += x * b[at + 2] + y * b[at + 5] + z * b[at + 8];
      }
    }
  }

  void clear() {
    for (int i = 0; i < size; i++) {
      places[columns[i]] = 0;
    }
    Arrays.fill(values, 0, BlockRows.BLOCK * size, 0);
    size = 0;
  }
}
