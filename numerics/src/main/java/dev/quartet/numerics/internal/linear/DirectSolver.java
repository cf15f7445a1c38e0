package dev.quartet.numerics.internal.linear;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import dev.quartet.numerics.internal.krylov.FlexibleGmres;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.BitSet;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a sequence of Jacobians by sparse LU factorisation. A stale factorisation
 * preconditions GMRES for later matrices, until refactorising is cheaper. Every solve checks its
 * residual.
 */
final class DirectSolver implements LinearSolver.Backend {

  /**
   * How many times more operations per second factorising does than a triangular solve, which is
   * limited by memory bandwidth.
   */
  private static final double FACTORISING_SPEED = 12;

  /** From this many unknowns on, the factors are stored in single precision. */
  private static final int LARGE = 8_000;

  private static final int ITERATIONS_WITH_ROUNDED_FACTORS = 3;
  private static final int ITERATIONS_WITH_FRESH_FACTORS = 20;

  private static final int ITERATIONS_WITH_DENSE_PART = 300;

  /**
   * If fresh factors cannot reduce the relative residual below this, the matrix is taken to be
   * singular.
   */
  private static final double SINGULAR_RESIDUAL = 0.1;

  private final int[] sites;
  private final Workers workers;
  private @Nullable MultifrontalLu factors;
  private @Nullable SparseMatrix factorised;
  private @Nullable SparseMatrix tried;

  /** The rows of the factorised matrix that hold only a diagonal entry. */
  private BitSet diagonalRows = new BitSet();

  /**
   * The iterations that the matrix-free part needed with fresh factors. They are not due to stale
   * factors.
   */
  private int freshIterations;

  private MultifrontalLu.Pivoting preferredPivoting;
  private boolean needsRefactorisation;
  private int staleSolves;
  private int staleIterations;

  private final PreconditionerCache estimates = new PreconditionerCache();
  private final LongConsumer iterations;

  /** For {@code sites} see {@link MultifrontalLu}. */
  DirectSolver(int[] sites, Workers workers, LongConsumer iterations) {
    this.sites = sites;
    preferredPivoting =
        sites.length >= LARGE
            ? MultifrontalLu.Pivoting.ROUNDED
            : MultifrontalLu.Pivoting.DIAGONAL_FIRST;
    this.workers = workers;
    this.iterations = iterations;
  }

  @Override
  public double[] solve(Jacobian jacobian, double[] rightHandSide, Tangent.Accuracy accuracy) {
    SparseMatrix matrix = jacobian.sparse();
    boolean allSparse = jacobian.dense().isEmpty();
    if (factors == null) {
      factors =
          new MultifrontalLu(
              matrix.sparsity(), sites, DenseKernels.forUnknowns(sites.length), workers);
    }
    MultifrontalLu lu = factors;

    if (factorised != null && factorised != matrix && tried != matrix) {
      // After element birth or death, the old factors have the wrong scale for some equations.
      needsRefactorisation |= !matrix.diagonalRows().equals(diagonalRows);
    }
    if (factorised != null && factorised != matrix && !(needsRefactorisation && tried != matrix)) {
      int breakEven =
          (int) Math.min(40, 4 + lu.flops() / (2.0 * lu.factorEntries() * FACTORISING_SPEED));
      tried = matrix;
      Attempt stale =
          iterate(lu, jacobian, rightHandSide, accuracy, breakEven + freshIterations, allSparse);
      int extra = Math.max(1, stale.iterations - freshIterations);
      // Refactorise once a solve costs more than the average so far, with the factorisation
      // included.
      staleIterations += extra;
      needsRefactorisation = extra * (++staleSolves + 1) > breakEven + staleIterations;
      if (stale.converged) {
        return stale.solution.toArray();
      }
    }
    for (MultifrontalLu.Pivoting pivoting :
        Stream.of(
                preferredPivoting,
                MultifrontalLu.Pivoting.DIAGONAL_FIRST,
                MultifrontalLu.Pivoting.THRESHOLD)
            .distinct()
            .toList()) {
      if (factorised != matrix || pivoting != preferredPivoting) {
        factorised = null;
        lu.factorise(matrix, pivoting);
        factorised = matrix;
        estimates.clear();
        diagonalRows = matrix.diagonalRows();
        needsRefactorisation = false;
        staleSolves = 0;
        staleIterations = 0;
      }
      boolean rounded = pivoting == MultifrontalLu.Pivoting.ROUNDED;
      int limit = rounded ? ITERATIONS_WITH_ROUNDED_FACTORS : ITERATIONS_WITH_FRESH_FACTORS;
      Attempt fresh =
          iterate(
              lu,
              jacobian,
              rightHandSide,
              accuracy,
              allSparse ? limit : ITERATIONS_WITH_DENSE_PART,
              false);
      freshIterations = allSparse ? 0 : fresh.iterations;
      if (rounded && !fresh.converged) {
        preferredPivoting = MultifrontalLu.Pivoting.DIAGONAL_FIRST;
        factorised = null;
      } else if (fresh.usable) {
        return fresh.solution.toArray();
      }
    }
    factorised = null;
    throw new SolveFailure("the linearised equations are singular, or nearly so");
  }

  @Override
  public double[] estimate(double[] rightHandSide) {
    return estimates.of(rightHandSide, requireNonNull(factors)::solve);
  }

  @Override
  public String name() {
    return "direct factorisation";
  }

  private record Attempt(Doubles solution, int iterations, boolean usable, boolean converged) {}

  private Attempt iterate(
      MultifrontalLu lu,
      Jacobian jacobian,
      double[] rightHandSide,
      Tangent.Accuracy accuracy,
      int limit,
      boolean giveUpEarly) {
    double[] estimate = estimate(rightHandSide);
    // The factors omit the matrix-free part, so with one a small residual may hide a larger error.
    double tolerance =
        Math.min(SINGULAR_RESIDUAL, accuracy.tolerance(estimate))
            * (jacobian.dense().isEmpty() ? 1 : 1e-3);
    double[] weights = jacobian.weights(accuracy.scales(estimate), rightHandSide);
    FlexibleGmres gmres = new FlexibleGmres(jacobian::times, rightHandSide, weights, workers);
    if (gmres.relativeResidual() > 0) {
      gmres.search(estimate);
    }
    while (gmres.relativeResidual() > tolerance && gmres.iterations() < limit) {
      double projected = Math.pow(gmres.relativeResidual(), (double) limit / gmres.iterations());
      if (giveUpEarly && gmres.iterations() >= 2 && projected > tolerance) {
        break;
      }
      gmres.iterate(lu::solve);
    }
    iterations.accept(gmres.iterations());
    double[] solution = gmres.solution();
    // After one iteration the residual that GMRES reports is the true one.
    boolean usable =
        gmres.relativeResidual() <= SINGULAR_RESIDUAL
            && LinearResidual.isConsistent(estimate, solution)
            && (gmres.iterations() <= 1
                || LinearResidual.isReduced(jacobian, rightHandSide, weights, solution));
    return new Attempt(
        Doubles.adopt(solution),
        gmres.iterations(),
        usable,
        usable && gmres.relativeResidual() <= tolerance);
  }
}
