package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Tests of a matrix's structure, which decide how it is solved. */
final class MatrixProperties {
  private MatrixProperties() {}

  /** Whether there are several fields, and none depends on a later one. */
  static boolean isBlockLowerTriangular(SparseMatrix matrix, List<Segment> fields) {
    Sparsity sparsity = matrix.sparsity();
    return fields.size() > 1
        && fields.stream()
            .allMatch(
                field ->
                    IntStream.range(field.offset(), field.end())
                        .flatMap(row -> IntStream.range(sparsity.start(row), sparsity.end(row)))
                        .noneMatch(
                            at -> sparsity.column(at) >= field.end() && matrix.value(at) != 0));
  }

  /**
   * Tests symmetry on a sample of rows. If the answer is wrong, the solve fails and falls back on
   * another method.
   */
  static boolean isSymmetric(SparseMatrix matrix, BitSet diagonalRows) {
    Sparsity sparsity = matrix.sparsity();
    for (int row = 0; row < matrix.rowCount(); row += 1 + matrix.rowCount() / 1009) {
      double rounding = 1e-6 * Math.abs(matrix.get(row, row));
      for (int at = sparsity.start(row); at < sparsity.end(row) && !diagonalRows.get(row); at++) {
        int column = sparsity.column(at);
        if (!diagonalRows.get(column)
            && Math.abs(matrix.value(at) - matrix.get(column, row)) > rounding) {
          return false;
        }
      }
    }
    return true;
  }
}
