package dev.quartet.numerics.internal.linear;

import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.PackedMatrix;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * For one symmetric matrix in which capacity counts in every row, as in a time step that heat
 * crosses few elements in. Conjugate gradients then need only the diagonal, and the residual bounds
 * the error.
 */
final class JacobiCgSolver implements LinearSolver.Backend {
  /** The share of its diagonal that a row's sum must have, in most rows and in all. */
  private static final double USUAL_SHARE = 0.03;

  private static final double LEAST_SHARE = 1e-4;

  /** About what the capacity alone leaves of the roughest mode. */
  private static final double ROUGHEST = 0.25;

  /** The least share of a residual that a matrix in single precision can leave. */
  private static final double RESOLVED = 2e-7;

  private static final int LIMIT = 300;
  private static final int GRAIN = PackedMatrix.GRAIN;

  /**
   * All equations are multiplied by this, which brings them within the range of single precision.
   */
  private final double factor;

  private final PackedMatrix matrix;
  private final int size;
  private final int[] lone;
  private final double[] inverse;

  /** Stands for the smallest eigenvalue, after division by the diagonal. */
  private final double softest;

  private final Workers workers;
  private final LongConsumer iterations;
  private final InitialGuessProjection guesses;
  private final double[] load;
  private final double[] residual;
  private final double[] direction;
  private final double[] image;
  private boolean sure = true;

  private JacobiCgSolver(
      SparseMatrix given,
      BitSet lone,
      double[] inverse,
      double softest,
      Workers workers,
      LongConsumer iterations) {
    this.lone = lone.stream().toArray();
    this.inverse = inverse;
    this.softest = softest;
    this.workers = workers;
    this.iterations = iterations;
    factor =
        Math.scalb(
            1.0, Math.getExponent(inverse[Math.min(inverse.length - 1, lone.nextClearBit(0))]));
    for (int row = 0; row < inverse.length; row++) {
      inverse[row] /= factor;
    }
    matrix = given.rounded(factor, workers);
    size = given.rowCount();
    guesses = new InitialGuessProjection(padded(size), workers);
    load = new double[padded(size)];
    residual = new double[load.length];
    direction = new double[load.length];
    image = new double[load.length];
  }

  /** Empty if the matrix is not of that kind. */
  static Optional<JacobiCgSolver> of(
      SparseMatrix matrix, Workers workers, LongConsumer iterations) {
    int stride = 1 + matrix.rowCount() / 1009;
    if (IntStream.iterate(0, row -> row < matrix.rowCount(), row -> row + stride)
            .mapToDouble(row -> share(matrix, row) >= USUAL_SHARE ? 1 : 0)
            .average()
            .orElse(0)
        < 0.9) {
      return Optional.empty();
    }
    BitSet lone = MatrixProperties.loneRows(matrix);
    if (!MatrixProperties.isSymmetric(matrix, lone)) {
      return Optional.empty();
    }
    double[] inverse = matrix.diagonal(workers);
    double[] least = new double[(inverse.length + GRAIN - 1) / GRAIN];
    workers.forRanges(
        inverse.length,
        GRAIN,
        (from, to) -> {
          double found = ROUGHEST;
          for (int row = from; row < to; row++) {
            inverse[row] = 1 / inverse[row];
            found = Math.min(found, matrix.rowSum(row) * inverse[row]);
          }
          least[from / GRAIN] = found;
        });
    double softest = Arrays.stream(least).min().orElse(0);
    return softest >= LEAST_SHARE
        ? Optional.of(new JacobiCgSolver(matrix, lone, inverse, softest, workers, iterations))
        : Optional.empty();
  }

  @Override
  public String name() {
    return "cg with jacobi preconditioning";
  }

  private static double share(SparseMatrix matrix, int row) {
    return matrix.rowSum(row) / matrix.get(row, row);
  }

  @Override
  public double[] estimate(double[] rightHandSide) {
    double[] estimate = new double[size];
    for (int i = 0; i < size; i++) {
      estimate[i] = inverse[i] * factor * rightHandSide[i];
    }
    return estimate;
  }

  /** Whether the last solve could be as exact as it was asked to be. */
  boolean isSure() {
    return sure;
  }

  @Override
  public double[] solve(Jacobian jacobian, double[] rightHandSide, Tangent.Accuracy accuracy) {
    double[] solution = new double[size];
    double square =
        workers.sums(size, GRAIN, (from, to) -> begin(rightHandSide, solution, from, to))[0];
    // The caller asks whether the solve is sure while it chooses the tolerance.
    sure = true;
    double share = softest * accuracy.tolerance(solution);
    sure = share >= RESOLVED;
    lift(solution);
    double[] free = guesses.guess(load);
    iterations.accept(improve(free, Math.pow(Math.max(RESOLVED, share), 2) * square));

    workers.forRanges(
        size,
        GRAIN,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            image[i] = load[i] - residual[i];
          }
          System.arraycopy(free, from, solution, from, to - from);
        });
    guesses.add(free, image);
    for (int row : lone) {
      solution[row] = inverse[row] * factor * rightHandSide[row];
    }
    return solution;
  }

  private double[] begin(double[] rightHandSide, double[] estimate, int from, int to) {
    double square = 0;
    for (int i = from; i < to; i++) {
      load[i] = factor * rightHandSide[i];
      estimate[i] = inverse[i] * load[i];
      square += estimate[i] * estimate[i];
    }
    return new double[] {square};
  }

  /** With the lone rows solved, the others form a symmetric matrix of their own. */
  private void lift(double[] estimate) {
    if (Arrays.stream(lone).anyMatch(row -> estimate[row] != 0)) {
      double[] held = new double[size];
      Arrays.stream(lone).forEach(row -> held[row] = estimate[row]);
      double[] effect = matrix.times(held, workers);
      Arrays.setAll(load, i -> i < size ? load[i] - effect[i] : 0);
      Arrays.stream(lone).forEach(row -> load[row] = 0);
    }
  }

  /** Returns the number of iterations. */
  private int improve(double[] x, double allowed) {
    double[] sums =
        workers.sums(
            size,
            GRAIN,
            (from, to) -> {
              matrix.times(x, image, from, to);
              System.arraycopy(load, from, residual, from, to - from);
              return move(0, 1, x, from, to);
            });
    double lastOverlap = 0;
    for (int count = 0; count < LIMIT && Double.isFinite(sums[1]); count++) {
      if (sums[1] <= allowed) {
        return count;
      }
      double kept = count == 0 ? 0 : sums[0] / lastOverlap;
      lastOverlap = sums[0];
      workers.forRanges(size, GRAIN, (from, to) -> turn(kept, from, to));
      double length = lastOverlap / workers.sums(size, GRAIN, this::curvature)[0];
      sums = workers.sums(size, GRAIN, (from, to) -> move(length, length, x, from, to));
    }
    throw new SolveFailure("conjugate gradients did not converge");
  }

  private void turn(double kept, int from, int to) {
    for (int i = from; i < to; i++) {
      direction[i] = inverse[i] * residual[i] + kept * direction[i];
    }
  }

  private double[] curvature(int from, int to) {
    matrix.times(direction, image, from, to);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += direction[i] * image[i];
    }
    return new double[] {sum};
  }

  /** Returns the residual's products with its quotient by the diagonal, and that one's square. */
  private double[] move(double alongDirection, double alongImage, double[] x, int from, int to) {
    double overlap = 0;
    double square = 0;
    for (int i = from; i < to; i++) {
      if (alongDirection != 0) {
        x[i] += alongDirection * direction[i];
      }
      double left = residual[i] - alongImage * image[i];
      double scaled = inverse[i] * left;
      residual[i] = left;
      overlap += left * scaled;
      square += scaled * scaled;
    }
    return new double[] {overlap, square};
  }
}
