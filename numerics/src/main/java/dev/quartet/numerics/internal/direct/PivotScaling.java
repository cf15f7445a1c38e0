package dev.quartet.numerics.internal.direct;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;

/**
 * Scales a matrix symmetrically so that each pivot is expected to be near 1, whatever the units.
 * For an unknown with a zero diagonal, such as a pressure, the diagonal of the Schur complement is
 * estimated.
 */
final class PivotScaling {
  private PivotScaling() {}

  static double[] of(SparseMatrix matrix, Workers workers) {
    int size = matrix.rowCount();
    double[] expected = new double[size];
    workers.forRanges(
        size,
        8192,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            expected[i] = Math.abs(matrix.get(i, i));
          }
        });
    // The second round reaches constraints on unknowns that are themselves constraints.
    for (int round = 0; round < 2; round++) {
      double[] known = expected.clone();
      workers.forRanges(
          size,
          8192,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              expected[i] = known[i] > 0 ? known[i] : inherited(matrix, i, known);
            }
          });
    }
    // Powers of two scale without rounding.
    Arrays.setAll(
        expected, i -> expected[i] > 0 ? Math.scalb(1.0, -Math.getExponent(expected[i]) / 2) : 1);
    return expected;
  }

  private static double inherited(SparseMatrix matrix, int row, double[] known) {
    double sum = 0;
    for (int at = matrix.sparsity().start(row); at < matrix.sparsity().end(row); at++) {
      int other = matrix.sparsity().column(at);
      if (known[other] > 0) {
        sum += Math.abs(matrix.value(at) * matrix.get(other, row)) / known[other];
      }
    }
    return sum;
  }
}
