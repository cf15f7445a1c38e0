package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.dense.ArrayLoops;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last solutions with one symmetric matrix. In a run through time the next lies close to their
 * span, and the best guess there costs less than an iteration (after Fischer).
 */
final class InitialGuessProjection {
  private static final int MOST = 10;
  private static final int GRAIN = 4096;

  /**
   * A solution with less than this of its energy outside the span of the later ones is left out.
   */
  private static final double DEPENDENT = 1e-13;

  private final int size;
  private final Workers workers;
  private final ArrayLoops loops;

  /** Newest first, and their products through the matrix. */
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

  /** Takes the solution over. Its image is its product with the matrix. */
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

  /** Cholesky's method, with a factor of 0 for each solution that is left out. */
  private double[] fit(double[] loads) {
    int count = loads.length;
    double[][] lower = new double[count][count];
    double[] inverse = new double[count];
    double[] amounts = new double[count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < i; j++) {
        lower[i][j] = (products[i][j] - Vectors.dot(lower[i], lower[j])) * inverse[j];
      }
      double left = products[i][i] - Vectors.dot(lower[i], lower[i]);
      inverse[i] =
          left > DEPENDENT * products[i][i] && left > Double.MIN_NORMAL ? 1 / Math.sqrt(left) : 0;
      amounts[i] = (loads[i] - Vectors.dot(lower[i], amounts)) * inverse[i];
    }
    for (int i = count - 1; i >= 0; i--) {
      amounts[i] *= inverse[i];
      Vectors.addTo(amounts, -amounts[i], lower[i]);
    }
    return amounts;
  }
}
