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
 * Jacobi-preconditioned conjugate gradients for a symmetric matrix with a large mass term in every
 * row, as in a short time step of heat conduction. Such a matrix is well conditioned, so the
 * residual bounds the error.
 */
final class JacobiCgSolver implements LinearSolver.Backend {
  /** The least ratio of row sum to diagonal entry: in most rows, and in all rows. */
  private static final double USUAL_SHARE = 0.03;

  private static final double LEAST_SHARE = 1e-4;

  /** Roughly the eigenvalue of the most oscillatory mode of the diagonally scaled mass matrix. */
  private static final double MASS_EIGENVALUE = 0.25;

  /** The smallest relative residual that a matrix in single precision can reach. */
  private static final double RESOLVED = 2e-7;

  private static final int LIMIT = 300;
  private static final int GRAIN = PackedMatrix.GRAIN;

  /**
   * All equations are multiplied by this, which brings them within the range of single precision.
   */
  private final double factor;

  private final PackedMatrix matrix;
  private final int size;
  private final int[] diagonalRows;
  private final double[] inverse;

  /** An estimate of the smallest eigenvalue of the diagonally scaled matrix. */
  private final double smallestEigenvalue;

  private final Workers workers;
  private final LongConsumer iterations;
  private final InitialGuessProjection guesses;
  private final double[] load;
  private final double[] residual;
  private final double[] direction;
  private final double[] image;
  private boolean reachedAccuracy = true;

  private JacobiCgSolver(
      SparseMatrix given,
      BitSet diagonalRows,
      double[] inverse,
      double smallestEigenvalue,
      Workers workers,
      LongConsumer iterations) {
    this.diagonalRows = diagonalRows.stream().toArray();
    this.inverse = inverse;
    this.smallestEigenvalue = smallestEigenvalue;
    this.workers = workers;
    this.iterations = iterations;
    factor =
        Math.scalb(
            1.0,
            Math.getExponent(inverse[Math.min(inverse.length - 1, diagonalRows.nextClearBit(0))]));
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

  /** Returns a solver, or empty if the matrix is not symmetric with a large mass term. */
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
    BitSet diagonalRows = matrix.diagonalRows();
    if (!MatrixProperties.isSymmetric(matrix, diagonalRows)) {
      return Optional.empty();
    }
    double[] inverse = matrix.diagonal(workers);
    double[] least = new double[(inverse.length + GRAIN - 1) / GRAIN];
    workers.forRanges(
        inverse.length,
        GRAIN,
        (from, to) -> {
          double found = MASS_EIGENVALUE;
          for (int row = from; row < to; row++) {
            inverse[row] = 1 / inverse[row];
            found = Math.min(found, matrix.rowSum(row) * inverse[row]);
          }
          least[from / GRAIN] = found;
        });
    double smallestEigenvalue = Arrays.stream(least).min().orElse(0);
    return smallestEigenvalue >= LEAST_SHARE
        ? Optional.of(
            new JacobiCgSolver(
                matrix, diagonalRows, inverse, smallestEigenvalue, workers, iterations))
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

  /** Whether the last solve could reach the requested accuracy. */
  boolean reachedAccuracy() {
    return reachedAccuracy;
  }

  @Override
  public double[] solve(Jacobian jacobian, double[] rightHandSide, Tangent.Accuracy accuracy) {
    double[] solution = new double[size];
    double square =
        workers.sums(size, GRAIN, (from, to) -> begin(rightHandSide, solution, from, to))[0];
    // The caller reads this flag while it chooses the tolerance.
    reachedAccuracy = true;
    double share = smallestEigenvalue * accuracy.tolerance(solution);
    reachedAccuracy = share >= RESOLVED;
    lift(solution);
    double[] free = guesses.guess(load);
    iterations.accept(iterate(free, Math.pow(Math.max(RESOLVED, share), 2) * square));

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
    for (int row : diagonalRows) {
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

  /** Moves the diagonal-only unknowns to the right-hand side. The remaining matrix is symmetric. */
  private void lift(double[] estimate) {
    if (Arrays.stream(diagonalRows).anyMatch(row -> estimate[row] != 0)) {
      double[] prescribed = new double[size];
      Arrays.stream(diagonalRows).forEach(row -> prescribed[row] = estimate[row]);
      double[] effect = matrix.times(prescribed, workers);
      Arrays.setAll(load, i -> i < size ? load[i] - effect[i] : 0);
      Arrays.stream(diagonalRows).forEach(row -> load[row] = 0);
    }
  }

  /**
   * Iterates until the squared preconditioned residual is within {@code allowed}, and returns the
   * number of iterations.
   */
  private int iterate(double[] x, double allowed) {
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
      double beta = count == 0 ? 0 : sums[0] / lastOverlap;
      lastOverlap = sums[0];
      workers.forRanges(size, GRAIN, (from, to) -> updateDirection(beta, from, to));
      double length = lastOverlap / workers.sums(size, GRAIN, this::curvature)[0];
      sums = workers.sums(size, GRAIN, (from, to) -> move(length, length, x, from, to));
    }
    throw new SolveFailure("conjugate gradients did not converge");
  }

  private void updateDirection(double beta, int from, int to) {
    for (int i = from; i < to; i++) {
      direction[i] = inverse[i] * residual[i] + beta * direction[i];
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

  /** Updates x and the residual r. Returns r·z and z·z, where z is r divided by the diagonal. */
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
