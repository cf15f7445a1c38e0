package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.krylov.FlexibleGmres;
import dev.quartet.numerics.internal.multigrid.Multigrid;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.StackedProduct;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The least-squares commutator (Elman et al.), which approximates the inverse of the Schur
 * complement B F⁻¹ G - C. With W the inverse of F's diagonal and L = B W G - C, it is L⁻¹ (B W F W
 * G - C) L⁻¹. It needs only the matrix, so it suits creeping, fast, porous and transient flow
 * alike.
 */
final class LeastSquaresCommutator {
  private static final double ROUGHLY = 0.02;
  private static final int ITERATION_LIMIT = 12;

  private final SparseMatrix divergence;
  private final SparseMatrix weightedGradient;
  private final SparseMatrix compliance;
  private final double[] weights;
  private final UnaryOperator<double[]> momentum;
  private final SparseMatrix laplacian;
  private final double[] rowWeights;
  private final Multigrid cycle;
  private final Workers workers;

  LeastSquaresCommutator(
      SparseMatrix divergence,
      SparseMatrix gradient,
      SparseMatrix compliance,
      double[] weights,
      UnaryOperator<double[]> momentum,
      Workers workers) {
    this.divergence = divergence;
    this.compliance = compliance;
    this.weights = weights;
    this.momentum = momentum;
    this.workers = workers;
    Sparsity sparsity = gradient.sparsity();
    double[] values = gradient.values().toArray();
    IntStream.range(0, weights.length)
        .forEach(
            row ->
                IntStream.range(sparsity.start(row), sparsity.end(row))
                    .forEach(at -> values[at] *= weights[row]));
    weightedGradient = new SparseMatrix(sparsity, values);
    Triplets sum = new Triplets();
    sum.add(
        0,
        0,
        new StackedProduct(List.of(divergence.sparsity()), List.of(weightedGradient), workers)
            .of(List.of(divergence)));
    sum.add(0, 0, compliance.times(-1));
    int size = divergence.rowCount();
    laplacian = sum.toMatrix(size, size);
    rowWeights =
        IntStream.range(0, size)
            .mapToDouble(
                row -> 1 / Math.sqrt(Math.abs(laplacian.get(row, row)) + Double.MIN_NORMAL))
            .toArray();
    cycle = new Multigrid(laplacian, new int[size], new BitSet(), workers);
  }

  double[] apply(double[] residual) {
    double[] potential = solve(residual);
    double[] force = momentum.apply(weightedGradient.times(potential, workers));
    Arrays.setAll(force, i -> weights[i] * force[i]);
    return solve(
        Vectors.minus(divergence.times(force, workers), compliance.times(potential, workers)));
  }

  private double[] solve(double[] rightHandSide) {
    FlexibleGmres gmres =
        new FlexibleGmres(x -> laplacian.times(x, workers), rightHandSide, rowWeights, workers);
    while (gmres.relativeResidual() > ROUGHLY && gmres.iterations() < ITERATION_LIMIT) {
      gmres.iterate(cycle);
    }
    return gmres.solution();
  }
}
