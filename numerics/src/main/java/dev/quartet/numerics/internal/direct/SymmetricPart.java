package dev.quartet.numerics.internal.direct;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * Describes a matrix that is symmetric apart from its Dirichlet rows, which hold only a diagonal
 * entry. Their unknowns are known at once, so their columns can move to the right-hand side.
 */
final class SymmetricPart {
  /** Entries that differ by less than this share of the diagonal differ by roundoff. */
  private static final double ROUNDOFF = 1e-13;

  private static final int ROWS_PER_TASK = 4096;

  /** The rows that have only a diagonal entry. */
  final BitSet diagonalRows;

  /** The off-diagonal entries in their columns. */
  private final SparseMatrix coupling;

  private final double[] diagonal;

  private SymmetricPart(
      SparseMatrix matrix, BitSet diagonalRows, double[] diagonal, Workers workers) {
    this.diagonalRows = diagonalRows;
    this.diagonal = diagonal;
    coupling =
        matrix.select(
            IntStream.range(0, diagonal.length).toArray(),
            diagonal.length,
            (row, column) -> row != column && diagonalRows.get(column) ? column : -1,
            workers);
  }

  /** Empty unless the rest of the matrix is symmetric with a positive diagonal. */
  static Optional<SymmetricPart> of(SparseMatrix matrix, Workers workers) {
    double[] diagonal = matrix.diagonal(workers);
    if (!Arrays.stream(diagonal).allMatch(value -> value > 0)) {
      return Optional.empty();
    }
    BitSet diagonalRows = matrix.diagonalRows();
    AtomicBoolean symmetric = new AtomicBoolean(true);
    workers.forRanges(
        diagonal.length,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int row = from; row < to && symmetric.get(); row++) {
            if (!diagonalRows.get(row) && !equalsColumn(matrix, row, diagonal, diagonalRows)) {
              symmetric.set(false);
            }
          }
        });
    return symmetric.get()
        ? Optional.of(new SymmetricPart(matrix, diagonalRows, diagonal, workers))
        : Optional.empty();
  }

  private static boolean equalsColumn(
      SparseMatrix matrix, int i, double[] diagonal, BitSet diagonalRows) {
    Sparsity sparsity = matrix.sparsity();
    for (int at = sparsity.start(i); at < sparsity.end(i); at++) {
      int j = sparsity.column(at);
      if (!diagonalRows.get(j)
          && !(Math.abs(matrix.value(at) - matrix.get(j, i))
              <= ROUNDOFF * Math.sqrt(diagonal[i] * diagonal[j]))) {
        return false;
      }
    }
    return true;
  }

  /** The right-hand side for the matrix without the columns of the Dirichlet unknowns. */
  double[] lifted(double[] rightHandSide, Workers workers) {
    double[] known = new double[rightHandSide.length];
    diagonalRows.stream().forEach(row -> known[row] = rightHandSide[row] / diagonal[row]);
    return Vectors.minus(rightHandSide, coupling.times(known, workers));
  }
}
