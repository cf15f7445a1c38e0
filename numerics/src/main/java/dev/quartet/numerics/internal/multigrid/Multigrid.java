package dev.quartet.numerics.internal.multigrid;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import dev.quartet.numerics.internal.krylov.Jacobi;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A preconditioner that applies one cycle of smoothed-aggregation algebraic multigrid. Each level
 * is scaled to a unit diagonal, which removes the units and allows single precision.
 */
public final class Multigrid implements UnaryOperator<double[]> {
  private static final int COARSEST = 400;

  /**
   * Added to the coarsest diagonal, to keep it regular where a body's potential is determined only
   * to roundoff.
   */
  private static final double SHIFT = 1e-6;

  private final Workers workers;
  private final double[] rowScales;
  private final double[] columnScales;
  private final Level finest;

  /**
   * Builds the hierarchy of a square matrix. Only unknowns of the same kind are aggregated, and the
   * diagonal-only rows {@code diagonalRows} are not.
   */
  public Multigrid(SparseMatrix matrix, int[] kinds, BitSet diagonalRows, Workers workers) {
    this.workers = workers;
    int size = matrix.rowCount();
    rowScales = new Jacobi(matrix, workers).inverseDiagonal();
    columnScales = new double[size];
    for (int i = 0; i < size; i++) {
      columnScales[i] = Math.sqrt(Math.abs(rowScales[i]));
      rowScales[i] = Math.copySign(columnScales[i], rowScales[i]);
    }
    int[] grouped = kinds.clone();
    diagonalRows.stream().forEach(row -> grouped[row] = -1);
    finest =
        new Level(scaled(matrix, diagonalRows), grouped, constants(columnScales, grouped), true);
  }

  /**
   * The scaled matrix. The diagonal-only unknowns are solved for beforehand, so their columns are
   * left out.
   */
  private FloatMatrix scaled(SparseMatrix matrix, BitSet diagonalRows) {
    Sparsity sparsity = matrix.sparsity();
    int size = matrix.rowCount();
    int[] starts = new int[size + 1];
    workers.forRanges(
        size,
        FloatMatrix.PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int count = 1;
            for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
              count += entry(matrix, diagonalRows, row, at) != 0 ? 1 : 0;
            }
            starts[row + 1] = count;
          }
        });
    for (int row = 0; row < size; row++) {
      starts[row + 1] += starts[row];
    }
    FloatMatrix rows =
        new FloatMatrix(size, starts, new int[starts[size]], new float[starts[size]]);
    workers.forRanges(
        size,
        FloatMatrix.PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int next = starts[row];
            int diagonal = next;
            for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
              float value = entry(matrix, diagonalRows, row, at);
              if (value != 0) {
                boolean below = sparsity.column(at) < row;
                rows.columns[below ? next : next + 1] = sparsity.column(at);
                rows.values[below ? next : next + 1] = value;
                next++;
                diagonal = below ? next : diagonal;
              }
            }
            rows.columns[diagonal] = row;
            rows.values[diagonal] = 1;
          }
        });
    return rows;
  }

  /** A scaled off-diagonal entry, or 0 if it is negligible. */
  private float entry(SparseMatrix matrix, BitSet diagonalRows, int row, int at) {
    int column = matrix.sparsity().column(at);
    double value = rowScales[row] * matrix.value(at) * columnScales[column];
    return column == row || Math.abs(value) < 1e-10 || diagonalRows.get(column) ? 0 : (float) value;
  }

  /**
   * The near-null-space vector: a uniform field after scaling, with a largest value of 1 in each
   * kind.
   */
  private static float[] constants(double[] scales, int[] kinds) {
    double[] least = new double[Arrays.stream(kinds).max().orElse(0) + 2];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int i = 0; i < kinds.length; i++) {
      least[kinds[i] + 1] = Math.min(least[kinds[i] + 1], scales[i]);
    }
    float[] nearNullSpace = new float[kinds.length];
    for (int i = 0; i < kinds.length; i++) {
      nearNullSpace[i] = (float) Math.max(1e-15, least[kinds[i] + 1] / scales[i]);
    }
    return nearNullSpace;
  }

  @Override
  public double[] apply(double[] residual) {
    double largest = 0;
    for (int i = 0; i < residual.length; i++) {
      double size = Math.abs(rowScales[i] * residual[i]);
      largest = size > largest ? size : largest;
    }
    double[] solution = new double[residual.length];
    if (largest > 0) {
      double shrink = 1 / largest;
      for (int i = 0; i < residual.length; i++) {
        // Adding and subtracting this flushes subnormal numbers to zero, since they are slow to
        // multiply.
        finest.rightHandSide[i] = (float) (shrink * rowScales[i] * residual[i]) + 1e-20f - 1e-20f;
      }
      finest.solve();
      for (int i = 0; i < residual.length; i++) {
        solution[i] = largest * columnScales[i] * finest.x[i];
      }
    }
    return solution;
  }

  /** The matrix times a vector that is 0 at the diagonal-only unknowns, in single precision. */
  public double[] times(double[] x) {
    double largest =
        IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(x[i] / columnScales[i]))
                .max()
                .orElse(0)
            + Double.MIN_NORMAL;
    for (int i = 0; i < x.length; i++) {
      finest.x[i] = (float) (x[i] / columnScales[i] / largest) + 1e-20f - 1e-20f;
    }
    Arrays.fill(finest.residual, 0);
    finest.matrix.addProduct(finest.x, finest.residual, workers);
    return IntStream.range(0, x.length)
        .mapToDouble(i -> largest * finest.residual[i] / rowScales[i])
        .toArray();
  }

  private final class Level {
    final float[] rightHandSide;
    final float[] x;
    private final float[] residual;
    private final FloatMatrix matrix;
    private final boolean once;
    private @Nullable GaussSeidel smoother;
    private @Nullable MultifrontalLu factors;
    private @Nullable Coarser coarser;

    private record Coarser(FloatMatrix prolongation, FloatMatrix restriction, Level level) {}

    /**
     * Unless {@code once}, the level is visited twice (a W-cycle). Where that is cheap, it keeps
     * convergence independent of the number of levels.
     */
    Level(FloatMatrix matrix, int[] kinds, float[] nearNullSpace, boolean once) {
      this.matrix = matrix;
      this.once = once;
      int size = matrix.rowCount();
      rightHandSide = new float[size];
      x = new float[size];
      residual = new float[size];
      if (size <= COARSEST) {
        factors = factorised(matrix);
        return;
      }
      smoother = new GaussSeidel(matrix, workers);
      Aggregates aggregates = new Aggregates(matrix, kinds, nearNullSpace, workers);
      if (aggregates.count() > 0 && aggregates.count() < 0.8 * size) {
        coarser = coarsen(aggregates);
      }
    }

    private Coarser coarsen(Aggregates aggregates) {
      FloatMatrix prolongation = aggregates.prolongation(workers);
      FloatMatrix coarse = prolongation.transpose().times(matrix, prolongation, workers);
      double[] scales = new double[coarse.rowCount()];
      for (int row = 0; row < scales.length; row++) {
        int at =
            Arrays.binarySearch(coarse.columns, coarse.starts[row], coarse.starts[row + 1], row);
        scales[row] = 1 / Math.sqrt(Math.abs(coarse.values[at]) + 1e-36);
      }
      for (int row = 0; row < scales.length; row++) {
        for (int at = coarse.starts[row]; at < coarse.starts[row + 1]; at++) {
          coarse.values[at] =
              coarse.columns[at] == row
                  ? 1
                  : (float) (scales[row] * coarse.values[at] * scales[coarse.columns[at]]);
        }
      }
      for (int at = 0; at < prolongation.values.length; at++) {
        prolongation.values[at] *= (float) scales[prolongation.columns[at]];
      }
      int[] kinds = aggregates.coarseKinds();
      return new Coarser(
          prolongation,
          prolongation.transpose(),
          new Level(
              coarse,
              kinds,
              constants(scales, kinds),
              coarse.values.length > matrix.values.length / 3));
    }

    private static MultifrontalLu factorised(FloatMatrix matrix) {
      Triplets entries = new Triplets();
      for (int row = 0; row < matrix.rowCount(); row++) {
        entries.add(row, row, SHIFT);
        for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
          entries.add(row, matrix.columns[at], matrix.values[at]);
        }
      }
      SparseMatrix whole = entries.toMatrix(matrix.rowCount(), matrix.rowCount());
      MultifrontalLu lu =
          new MultifrontalLu(
              whole.sparsity(),
              IntStream.range(0, matrix.rowCount()).toArray(),
              DenseKernels.SCALAR,
              Workers.SERIAL);
      try {
        lu.factorise(whole, MultifrontalLu.Pivoting.THRESHOLD);
      } catch (SingularMatrix singular) {
        throw new SolveFailure(
            "the linearised equations are singular, or their derivatives are not finite");
      }
      return lu;
    }

    void solve() {
      if (factors != null) {
        double[] exact =
            factors.solve(
                IntStream.range(0, x.length).mapToDouble(i -> rightHandSide[i]).toArray());
        IntStream.range(0, x.length).forEach(i -> x[i] = (float) exact[i]);
        return;
      }
      cycle();
      if (!once) {
        float[] first = x.clone();
        Arrays.fill(residual, 0);
        matrix.addProduct(first, residual, workers);
        for (int i = 0; i < x.length; i++) {
          rightHandSide[i] -= residual[i];
        }
        cycle();
        for (int i = 0; i < x.length; i++) {
          x[i] += first[i];
        }
      }
    }

    private void cycle() {
      GaussSeidel sweeps = requireNonNull(smoother);
      sweeps.forward(rightHandSide, x, residual);
      if (coarser != null) {
        Arrays.fill(coarser.level.rightHandSide, 0);
        coarser.restriction.addProduct(residual, coarser.level.rightHandSide, workers);
        coarser.level.solve();
        coarser.prolongation.addProduct(coarser.level.x, x, workers);
      }
      sweeps.backward(rightHandSide, x, residual);
    }
  }
}
