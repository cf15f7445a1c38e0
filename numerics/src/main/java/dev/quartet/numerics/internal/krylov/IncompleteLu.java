package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The incomplete LU preconditioner without fill, ILU(0). For a symmetric matrix it equals
 * incomplete Cholesky.
 */
public final class IncompleteLu implements UnaryOperator<double[]> {
  /**
   * A pivot that cancels to less than this fraction of its terms is replaced by the original
   * diagonal entry.
   */
  private static final double LEAST_PIVOT = 1e-3;

  private final Sparsity sparsity;
  private final double[] values;
  private final double[] pivots;

  public IncompleteLu(SparseMatrix matrix) {
    sparsity = matrix.sparsity();
    values = matrix.values().toArray();
    pivots = new double[matrix.rowCount()];
    int[] places = new int[pivots.length];
    Arrays.fill(places, -1);
    for (int row = 0; row < pivots.length; row++) {
      for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
        places[sparsity.column(at)] = at;
      }
      pivots[row] = eliminate(row, matrix.get(row, row), places);
    }
  }

  private double eliminate(int row, double diagonal, int[] places) {
    double pivot = diagonal;
    double terms = Math.abs(diagonal);
    for (int at = sparsity.start(row); at < sparsity.end(row) && sparsity.column(at) < row; at++) {
      int above = sparsity.column(at);
      double factor = values[at] / pivots[above];
      values[at] = factor;
      for (int other = sparsity.end(above) - 1;
          factor != 0 && other >= sparsity.start(above) && sparsity.column(other) > above;
          other--) {
        int column = sparsity.column(other);
        if (column == row) {
          pivot -= factor * values[other];
          terms += Math.abs(factor * values[other]);
        } else if (places[column] >= sparsity.start(row)) {
          values[places[column]] -= factor * values[other];
        }
      }
    }
    if (Math.abs(pivot) > LEAST_PIVOT * terms && pivot * diagonal >= 0) {
      return pivot;
    }
    if (terms == 0) {
      return 1;
    }
    return diagonal != 0 ? diagonal : terms;
  }

  @Override
  public double[] apply(double[] residual) {
    double[] x = residual.clone();
    for (int row = 0; row < x.length; row++) {
      double sum = x[row];
      for (int at = sparsity.start(row), end = sparsity.end(row);
          at < end && sparsity.column(at) < row;
          at++) {
        sum -= values[at] * x[sparsity.column(at)];
      }
      x[row] = sum;
    }
    for (int row = x.length - 1; row >= 0; row--) {
      double sum = x[row];
      for (int at = sparsity.end(row) - 1, start = sparsity.start(row);
          at >= start && sparsity.column(at) > row;
          at--) {
        sum -= values[at] * x[sparsity.column(at)];
      }
      x[row] = sum / pivots[row];
    }
    return x;
  }
}
