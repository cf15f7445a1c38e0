package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One multigrid W-cycle on all the unknowns of a flow at once, for a velocity and a pressure of
 * equal order. It uses plain aggregation, which keeps the stabilisation on the coarse levels, and
 * ILU(0) on the blocks of the nodes as the smoother.
 */
public final class CoupledMultigrid implements UnaryOperator<double[]> {
  private static final int FACTORISED_NODES = 600;

  /** Keeps the last level regular where nothing fixes the level of the pressure. */
  private static final double SHIFT = 1e-5;

  private final Workers workers;
  private final UnaryOperator<double[]> finest;

  /**
   * Builds the hierarchy. The cycle takes and returns vectors in the order of {@code unknowns}.
   *
   * @param unknowns the rows of the matrix, with the same number for each node in turn
   * @param coordinates three for each node
   */
  public CoupledMultigrid(
      SparseMatrix matrix, int[] unknowns, double[] coordinates, Workers workers) {
    this.workers = workers;
    finest =
        level(
            NodeMatrix.of(matrix, unknowns, unknowns.length / (coordinates.length / 3), workers),
            coordinates,
            false);
  }

  @Override
  public double[] apply(double[] residual) {
    return finest.apply(residual);
  }

  private UnaryOperator<double[]> level(NodeMatrix matrix, double[] coordinates, boolean repeated) {
    if (matrix.nodeCount() <= FACTORISED_NODES) {
      return factorised(matrix);
    }
    NodePairs.Aggregation aggregates = NodePairs.of(matrix.pattern, coordinates, workers);
    if (2 * aggregates.graph().rowCount() > matrix.nodeCount()) {
      return factorised(matrix);
    }
    UnaryOperator<double[]> coarser =
        level(matrix.coarsened(aggregates, workers), aggregates.centres(), true);
    NodeIlu smoother = new NodeIlu(matrix, workers);
    UnaryOperator<double[]> once =
        b -> {
          double[] x =
              prolonged(matrix, aggregates, coarser.apply(restricted(matrix, aggregates, b)));

          double[] correction = matrix.residual(b, x, workers);
          smoother.solve(correction);
          Vectors.addTo(x, 1, correction);
          return x;
        };
    return !repeated
        ? once
        : b -> {
          double[] x = once.apply(b);
          Vectors.addTo(x, 1, once.apply(matrix.residual(b, x, workers)));
          return x;
        };
  }

  private static double[] restricted(
      NodeMatrix matrix, NodePairs.Aggregation aggregates, double[] fine) {
    int order = matrix.order;
    double[] coarse = new double[order * aggregates.graph().rowCount()];
    for (int node = 0, at = 0; node < matrix.nodeCount(); node++) {
      for (int i = 0; i < order; i++, at++) {
        coarse[aggregates.ofNode()[node] * order + i] += matrix.constrained[at] ? 0 : fine[at];
      }
    }
    return coarse;
  }

  private static double[] prolonged(
      NodeMatrix matrix, NodePairs.Aggregation aggregates, double[] coarse) {
    int order = matrix.order;
    double[] fine = new double[order * matrix.nodeCount()];
    for (int node = 0, at = 0; node < matrix.nodeCount(); node++) {
      for (int i = 0; i < order; i++, at++) {
        fine[at] = matrix.constrained[at] ? 0 : coarse[aggregates.ofNode()[node] * order + i];
      }
    }
    return fine;
  }

  private UnaryOperator<double[]> factorised(NodeMatrix matrix) {
    SparseMatrix scalar = matrix.toScalar(SHIFT);
    int size = scalar.rowCount();
    MultifrontalLu factors =
        new MultifrontalLu(
            scalar.sparsity(),
            IntStream.range(0, size).map(i -> i / matrix.order).toArray(),
            DenseKernels.forUnknowns(size),
            workers);
    try {
      factors.factorise(scalar, MultifrontalLu.Pivoting.DIAGONAL_FIRST);
    } catch (SingularMatrix singular) {
      throw new SolveFailure(
          "the linearised equations are singular, or their derivatives are not finite");
    }
    return factors::solve;
  }
}
