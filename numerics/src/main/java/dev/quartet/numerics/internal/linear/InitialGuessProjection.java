package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.dense.ArrayLoops;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.jspecify.annotations.Nullable;

/**
 * Fischer's projection method for a sequence of systems with one symmetric matrix. The initial
 * guess is the best combination of the last solutions in the energy norm. It costs less than one
 * iteration.
 */
final class InitialGuessProjection {
  private static final int MOST = 10;
  private static final int GRAIN = 4096;

  /**
   * A solution is left out if less than this fraction of its energy lies outside the span of newer
   * ones.
   */
  private static final double DEPENDENT = 1e-13;

  private final int size;
  private final Workers workers;
  private final ArrayLoops loops;

  /**
   * The solutions, newest first. {@code products} is the lower triangle of their Gram matrix in the
   * energy norm.
   */
  private final List<double[]> solutions = new ArrayList<>();

  private final double[][] products = new double[MOST][MOST];
  private double @Nullable [] spare;

  /** The size is a multiple of {@link DenseKernel#RUN}. */
  InitialGuessProjection(int size, Workers workers) {
    this.size = size;
    this.workers = workers;
    loops = DenseKernels.forUnknowns(size).loops();
  }

  double[] guess(double[] rightHandSide) {
    double[] amounts = fit(dots(rightHandSide));
    double[] guess = spare != null ? spare : new double[size];
    spare = null;
    workers.forRanges(
        size,
        GRAIN,
        (from, to) -> {
          Arrays.fill(guess, from, to, 0);
          for (int k = 0; k < amounts.length; k++) {
            loops.addMultiple(amounts[k], solutions.get(k), from, guess, from, to - from);
          }
        });
    return guess;
  }

  /** Stores a solution without copying it. {@code image} is its product with the matrix. */
  void add(double[] solution, double[] image) {
    if (solutions.size() == MOST) {
      spare = solutions.remove(MOST - 1);
    }
    solutions.add(0, solution);
    double[] latest = dots(image);
    for (int i = latest.length - 1; i >= 0; i--) {
      if (i > 0) {
        System.arraycopy(products[i - 1], 0, products[i], 1, i);
      }
      products[i][0] = latest[i];
    }
  }

  private double[] dots(double[] vector) {
    return workers.sums(
        size,
        GRAIN,
        (from, to) -> {
          double[] scratch = new double[DenseKernel.RUN];
          double[] dots = new double[solutions.size()];
          for (int k = 0; k < dots.length; k++) {
            dots[k] = loops.dot(solutions.get(k), from, vector, from, to - from, scratch);
          }
          return dots;
        });
  }

  /**
   * Solves the projected system by Cholesky factorisation. A solution that depends linearly on
   * newer ones gets the coefficient 0.
   */
  private double[] fit(double[] loads) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(MOST, true);
    DMatrixRMaj lower = new DMatrixRMaj(0, 0);
    int[] kept = new int[loads.length];
    int count = 0;
    for (int i = 0; i < loads.length; i++) {
      kept[count] = i;
      if (cholesky.decompose(gramMatrix(kept, count + 1))) {
        DMatrixRMaj factor = cholesky.getT(null);
        double pivot = factor.get(count, count) * factor.get(count, count);
        if (pivot > DEPENDENT * products[i][i] && pivot > Double.MIN_NORMAL) {
          lower = factor;
          count++;
        }
      }
    }
    double[] solved = Arrays.stream(kept, 0, count).mapToDouble(i -> loads[i]).toArray();
    TriangularSolver_DDRM.solveL(lower.getData(), solved, count);
    TriangularSolver_DDRM.solveTranL(lower.getData(), solved, count);
    double[] amounts = new double[loads.length];
    for (int k = 0; k < count; k++) {
      amounts[kept[k]] = solved[k];
    }
    return amounts;
  }

  private DMatrixRMaj gramMatrix(int[] ascending, int count) {
    DMatrixRMaj gram = new DMatrixRMaj(count, count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        gram.set(i, j, products[ascending[Math.max(i, j)]][ascending[Math.min(i, j)]]);
      }
    }
    return gram;
  }
}
