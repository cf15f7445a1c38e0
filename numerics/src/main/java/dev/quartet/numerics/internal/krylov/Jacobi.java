package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The Jacobi preconditioner, which divides by the diagonal. */
public final class Jacobi implements UnaryOperator<double[]> {
  private final double[] inverse;

  public Jacobi(SparseMatrix matrix, Workers workers) {
    double[] diagonal = matrix.diagonal(workers);
    inverse = new double[diagonal.length];
    for (int row = 0; row < inverse.length; row++) {
      inverse[row] = 1 / (diagonal[row] != 0 ? diagonal[row] : eliminated(matrix, row, diagonal));
    }
  }

  public double[] inverseDiagonal() {
    return inverse.clone();
  }

  /** The diagonal of the Schur complement, for a constraint row whose own diagonal is zero. */
  private static double eliminated(SparseMatrix matrix, int row, double[] diagonal) {
    Sparsity sparsity = matrix.sparsity();
    double sum = 0;
    for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
      int column = sparsity.column(at);
      double mirrored = matrix.get(/* row= */ column, /* column= */ row);
      sum -= diagonal[column] == 0 ? 0 : matrix.value(at) * mirrored / diagonal[column];
    }
    return sum == 0 ? 1 : sum;
  }

  @Override
  public double[] apply(double[] residual) {
    double[] solution = new double[inverse.length];
    Arrays.setAll(solution, i -> inverse[i] * residual[i]);
    return solution;
  }
}
