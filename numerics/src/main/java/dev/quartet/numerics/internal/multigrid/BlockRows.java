package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;

/** A sparse matrix of 3 × 3 blocks that is read one row of blocks at a time. */
interface BlockRows {
  /** The number of values in a block. They are in row-major order. */
  int BLOCK = 9;

  int rowCount();

  /** Adds the blocks of a row to an empty accumulator. */
  void addRow(int row, BlockAccumulator sum);

  /**
   * The square part of a matrix that belongs to a field with three components. Rows and columns
   * that are {@code fixed} are left out.
   */
  static BlockRows of(SparseMatrix matrix, Segment field, BitSet fixed) {
    boolean[] isFree = new boolean[matrix.columnCount()];
    for (int i = field.offset(); i < field.end(); i++) {
      isFree[i] = !fixed.get(i);
    }
    Sparsity sparsity = matrix.sparsity();
    int offset = field.offset();
    return new BlockRows() {
      @Override
      public int rowCount() {
        return field.size() / 3;
      }

      @Override
      public void addRow(int row, BlockAccumulator sum) {
        for (int i = 0, scalarRow = offset + 3 * row; i < 3; i++, scalarRow++) {
          int end = isFree[scalarRow] ? sparsity.end(scalarRow) : 0;
          for (int at = sparsity.start(scalarRow); at < end; at++) {
            int column = sparsity.column(at);
            if (isFree[column]) {
              int node = (column - offset) / 3;
              int block = sum.positionOf(node);
              sum.values[block + 3 * i + column - offset - 3 * node] = matrix.value(at);
            }
          }
        }
      }
    };
  }
}
