package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import dev.quartet.numerics.internal.ordering.FillEstimate;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A preconditioner for the displacement of a solid in three dimensions: one multigrid cycle.
 * Quadratic elements are first coarsened to linear ones (p-multigrid). Further levels come from
 * smoothed aggregation with the rigid-body modes (Vaněk, Mandel and Brezina). The first level that
 * is cheap to factorise is the last, which on a thin part is a fine one.
 */
public final class ElasticityMultigrid implements UnaryOperator<double[]> {
  private static final int BLOCK = BlockRows.BLOCK;

  /** For each entry of the finest matrix, the operations that the last level's factors may take. */
  private static final double FLOPS_PER_ENTRY = 400;

  /** And the entries that these factors may have. */
  private static final double FILL_PER_ENTRY = 0.5;

  /** The ratio of edge lengths from which an element counts as flat. */
  private static final double FLAT = 4;

  /**
   * Coarsening in the plane of flat elements locks in bending, so their factors may be this much
   * larger.
   */
  private static final double FLAT_ALLOWANCE = 12;

  private static final int POWER_ITERATIONS = 8;

  /** Keeps the last level regular where the rigid-body modes of an aggregate are dependent. */
  private static final double SHIFT = 1e-12;

  private final Workers workers;
  private final Segment field;
  private final int[] fixed;
  private final double[] fixedInverses;
  private final double entries;
  private double allowance = 1;
  private final Level finest;

  /** Builds the hierarchy for one field of a matrix. Its diagonal-only rows are not coarsened. */
  public ElasticityMultigrid(
      SparseMatrix matrix, Segment field, FieldNodes nodes, BitSet diagonalRows, Workers workers) {
    this.workers = workers;
    this.field = field;
    fixed = diagonalRows.get(field.offset(), field.end()).stream().toArray();
    fixedInverses =
        Arrays.stream(fixed)
            .mapToDouble(i -> 1 / matrix.get(field.offset() + i, field.offset() + i))
            .toArray();
    Sparsity sparsity = matrix.sparsity();
    entries = sparsity.start(field.end()) - sparsity.start(field.offset());
    BlockRows rows = BlockRows.of(matrix, field, diagonalRows);
    double[] coordinates = nodes.coordinates();
    Optional<FieldNodes.LinearSubspace> linear = nodes.linearSubspace();
    if (linear.isEmpty()
        || isMostlyFlat(linear.get().interpolation(), linear.get().corners(), coordinates)) {
      finest =
          level(
              BlockMatrix.of(rows.rowCount(), rows.rowCount(), rows::addRow, workers),
              new RigidBodyAggregates.Bodies(coordinates, new double[0]),
              Long.MAX_VALUE);
      return;
    }
    int[] corners = linear.get().corners();
    BlockMatrix prolongation = interpolation(linear.get(), diagonalRows);
    BlockMatrix restriction = prolongation.transpose();
    BlockMatrix coarse =
        BlockMatrix.product(restriction, BlockMatrix.product(rows, prolongation, workers), workers);
    double[] centres =
        IntStream.range(0, 3 * corners.length)
            .mapToDouble(i -> coordinates[3 * corners[i / 3] + i % 3])
            .toArray();
    finest =
        new Smoothed(
            new BlockGaussSeidel(rows, (row, out) -> neighbours(sparsity, row, out), workers),
            prolongation,
            restriction,
            level(
                coarse,
                new RigidBodyAggregates.Bodies(centres, new double[0]),
                (long) entries / BLOCK));
  }

  /** Whether most corners have edges of very different lengths. Linear elements would then lock. */
  private static boolean isMostlyFlat(
      SparseMatrix interpolation, int[] corners, double[] coordinates) {
    RigidBodyAggregates.Bodies nodes = new RigidBodyAggregates.Bodies(coordinates, new double[0]);
    Sparsity edges = interpolation.sparsity().transpose();
    return IntStream.range(0, corners.length)
            .filter(
                corner -> {
                  double shortest = Double.POSITIVE_INFINITY;
                  double longest = 0;
                  for (int at = edges.start(corner); at < edges.end(corner); at++) {
                    int node = edges.column(at);
                    if (node != corners[corner]) {
                      shortest = Math.min(shortest, nodes.distance(node, corners[corner]));
                      longest = Math.max(longest, nodes.distance(node, corners[corner]));
                    }
                  }
                  return longest > FLAT * shortest;
                })
            .count()
        > corners.length / 2;
  }

  /** Each node that a node's equations depend on, once or more. */
  private void neighbours(Sparsity sparsity, int node, IntConsumer out) {
    int first = field.offset() + 3 * node;
    int length = sparsity.end(first) - sparsity.start(first);
    // Unless constraints have widened some of them, the three rows have the same columns.
    boolean alike = sparsity.end(first + 2) - sparsity.start(first) == 3 * length;
    for (int at = sparsity.start(first), last = -1;
        at < sparsity.end(alike ? first : first + 2);
        at++) {
      int column = sparsity.column(at) - field.offset();
      if (column >= 0 && column < field.size() && column / 3 != last) {
        last = column / 3;
        out.accept(last);
      }
    }
  }

  /** The interpolation of each component from the corners at which it is free. */
  private BlockMatrix interpolation(FieldNodes.LinearSubspace linear, BitSet diagonalRows) {
    SparseMatrix weights = linear.interpolation();
    Sparsity sparsity = weights.sparsity();
    return BlockMatrix.of(
        weights.rowCount(),
        weights.columnCount(),
        (row, sum) -> {
          for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
            int corner = linear.corners()[sparsity.column(at)];
            for (int i = 0; i < 3; i++) {
              if (!diagonalRows.get(field.offset() + 3 * corner + i)) {
                int block = sum.positionOf(sparsity.column(at));
                sum.values[block + 4 * i] = weights.value(at);
              }
            }
          }
        },
        workers);
  }

  /** {@code finerBlocks} is the number of blocks on the next finer level. */
  private Level level(BlockMatrix matrix, RigidBodyAggregates.Bodies bodies, long finerBlocks) {
    Sparsity.RowLister neighbours =
        (row, out) -> {
          for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
            out.accept(matrix.columns[at]);
          }
        };

    boolean isFinest = finerBlocks == Long.MAX_VALUE;
    if (matrix.rowCount() <= 100 || (!isFinest && isCheapToFactorise(matrix, neighbours))) {
      return new Factorised(matrix, workers);
    }
    RigidBodyAggregates aggregates = new RigidBodyAggregates(matrix, bodies);
    if (aggregates.count() == 0 || 2 * aggregates.count() >= matrix.rowCount()) {
      return new Factorised(matrix, workers);
    }
    BlockGaussSeidel smoother = new BlockGaussSeidel(matrix, neighbours, workers);
    boolean flat =
        IntStream.range(0, matrix.rowCount()).filter(aggregates::isAnisotropic).count()
            > matrix.rowCount() / 2;
    allowance = flat ? FLAT_ALLOWANCE : allowance;
    BlockMatrix prolongation =
        flat
            ? aggregates.tentativeProlongation(workers)
            : smoothed(aggregates, matrix, smoother.inverses);
    BlockMatrix restriction = prolongation.transpose();
    BlockMatrix coarse =
        BlockMatrix.product(
            restriction, BlockMatrix.product(matrix, prolongation, workers), workers);
    Level once =
        new Smoothed(
            smoother,
            prolongation,
            restriction,
            level(coarse, aggregates.coarse, matrix.columns.length));
    return isFinest || matrix.columns.length > finerBlocks / 3 ? once : new Repeated(once, matrix);
  }

  private boolean isCheapToFactorise(BlockMatrix matrix, Sparsity.RowLister neighbours) {
    if (BLOCK * (double) matrix.columns.length > FILL_PER_ENTRY * allowance * entries) {
      return false;
    }
    int[] weights = new int[matrix.rowCount()];
    Arrays.fill(weights, 3);
    FillEstimate fill = FillEstimate.of(weights, neighbours);

    return fill.flops() <= FLOPS_PER_ENTRY * allowance * entries
        && fill.entries() <= FILL_PER_ENTRY * allowance * entries;
  }

  /** One damped Jacobi step on each column: (I - ω D⁻¹A) P. */
  private BlockMatrix smoothed(
      RigidBodyAggregates aggregates, BlockMatrix matrix, double[] inverses) {
    BlockMatrix tentative = aggregates.tentativeProlongation(workers);
    double[] damped = Vectors.times(-4.0 / 3 / spectralRadius(matrix, inverses), inverses);
    BlockMatrix forces = BlockMatrix.product(matrix, tentative, workers);
    return BlockMatrix.of(
        matrix.rowCount(),
        tentative.columnCount,
        (row, sum) -> {
          tentative.addRow(row, sum);
          if (!aggregates.isAnisotropic(row)) {
            sum.addProduct(damped, BLOCK * row, forces, row);
          }
        },
        workers);
  }

  /** The largest eigenvalue of D⁻¹A, by the power method. */
  private double spectralRadius(BlockMatrix matrix, double[] inverses) {
    double[] x = new SplittableRandom(0).doubles(3L * matrix.rowCount(), -1, 1).toArray();
    double radius = 1;
    for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      double[] force = new double[x.length];
      matrix.addProduct(1, x, force, workers);
      double energy = Vectors.dot(x, force);
      for (int i = 0; i < x.length; i++) {
        int first = i - i % 3;
        x[i] =
            inverses[3 * i] * force[first]
                + inverses[3 * i + 1] * force[first + 1]
                + inverses[3 * i + 2] * force[first + 2];
      }
      radius = Vectors.dot(x, force) / energy;
    }
    // The method approaches the radius from below.
    return radius > 1 ? 1.05 * radius : 1;
  }

  /** Takes and returns the values of this field alone. */
  @Override
  public double[] apply(double[] residual) {
    double[] solution = new double[residual.length];
    finest.solve(residual, solution);
    for (int i = 0; i < fixed.length; i++) {
      solution[fixed[i]] = fixedInverses[i] * residual[fixed[i]];
    }
    return solution;
  }

  private interface Level {
    /** Overwrites x with an approximate solution. */
    void solve(double[] rightHandSide, double[] x);
  }

  /** A forward sweep, the correction from the coarser level, and a backward sweep. */
  private final class Smoothed implements Level {
    private final BlockGaussSeidel smoother;
    private final BlockMatrix prolongation;
    private final BlockMatrix restriction;
    private final Level coarser;
    private final double[] residual;
    private final double[] coarseResidual;
    private final double[] correction;

    Smoothed(
        BlockGaussSeidel smoother,
        BlockMatrix prolongation,
        BlockMatrix restriction,
        Level coarser) {
      this.smoother = smoother;
      this.prolongation = prolongation;
      this.restriction = restriction;
      this.coarser = coarser;
      residual = new double[3 * prolongation.rowCount()];
      coarseResidual = new double[3 * restriction.rowCount()];
      correction = new double[coarseResidual.length];
    }

    @Override
    public void solve(double[] rightHandSide, double[] x) {
      smoother.forward(rightHandSide, x, residual);
      Arrays.fill(coarseResidual, 0);
      restriction.addProduct(1, residual, coarseResidual, workers);
      coarser.solve(coarseResidual, correction);
      prolongation.addProduct(1, correction, x, workers);
      smoother.backward(rightHandSide, x);
    }
  }

  /**
   * Visits a level twice (a W-cycle), so that convergence does not depend on the number of levels.
   */
  private final class Repeated implements Level {
    private final Level once;
    private final BlockMatrix matrix;

    Repeated(Level once, BlockMatrix matrix) {
      this.once = once;
      this.matrix = matrix;
    }

    @Override
    public void solve(double[] rightHandSide, double[] x) {
      once.solve(rightHandSide, x);
      double[] residual = rightHandSide.clone();
      matrix.addProduct(-1, x, residual, workers);
      double[] correction = new double[x.length];
      once.solve(residual, correction);
      Vectors.addTo(x, 1, correction);
    }
  }

  /** The last level, which is solved exactly. */
  private static final class Factorised implements Level {
    private final MultifrontalLu factors;

    Factorised(BlockMatrix matrix, Workers workers) {
      int size = 3 * matrix.rowCount();
      Sparsity pattern =
          Sparsity.of(
              size,
              size,
              (row, out) -> {
                out.accept(row);
                for (int at = 3 * matrix.starts[row / 3];
                    at < 3 * matrix.starts[row / 3 + 1];
                    at++) {
                  out.accept(3 * matrix.columns[at / 3] + at % 3);
                }
              },
              workers);
      double[] values = new double[pattern.entryCount()];
      workers.forRanges(
          size,
          1024,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              for (int at = matrix.starts[row / 3]; at < matrix.starts[row / 3 + 1]; at++) {
                System.arraycopy(
                    matrix.values,
                    BLOCK * at + row % 3 * 3,
                    values,
                    pattern.find(row, 3 * matrix.columns[at]),
                    3);
              }
              int diagonal = pattern.find(row, row);
              values[diagonal] = values[diagonal] == 0 ? 1 : values[diagonal] * (1 + SHIFT);
            }
          });
      factors =
          new MultifrontalLu(
              pattern,
              IntStream.range(0, size).map(i -> i / 3).toArray(),
              DenseKernels.forUnknowns(size),
              workers);

      try {
        factors.factorise(
            new SparseMatrix(pattern, values), MultifrontalLu.Pivoting.DIAGONAL_FIRST);
      } catch (SingularMatrix singular) {
        throw new SolveFailure(
            "the linearised equations are singular, or their derivatives are not finite");
      }
    }

    @Override
    public void solve(double[] rightHandSide, double[] x) {
      System.arraycopy(factors.solve(rightHandSide), 0, x, 0, x.length);
    }
  }
}
