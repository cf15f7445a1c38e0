package dev.quartet.numerics.internal.solve;

import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import org.jspecify.annotations.Nullable;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.parallel.Workers;
/**
 * Solves with one Jacobian after another. A factorisation is kept as the preconditioner of later
 * matrices until renewing it is cheaper than iterating, and every solve checks its residual.
 */
public final class LinearSolver {
  /** What a caller wants of a solve, judged from a first estimate of its solution. */
  public interface Accuracy {
    /** The size of each unknown, by which the equations are weighed against each other. */
    double[] scales(double[] estimate);

    /** The share of the residual that may remain. */
    double tolerance(double[] estimate);
  }

  /** Factorising does this many more operations a second than solving, which waits for memory. */
  private static final double FACTORISING_SPEED = 4;

  private static final int ITERATIONS_WITH_FRESH_FACTORS = 20;

  /** Fresh factors that cannot leave less of the residual than this belong to a singular matrix. */
  private static final double USELESS = 0.1;

  private final int[] sites;
  private final Workers workers;
  private @Nullable MultifrontalLu factors;
  private @Nullable SparseMatrix factorised;
  private int iterationsSinceFactorising;

  /** For {@code sites} see {@link MultifrontalLu}. */
  public LinearSolver(int[] sites, Workers workers) {
    this.sites = sites.clone();
    this.workers = workers;
  }

  /** Throws {@link SingularMatrix} or {@link SolveFailure} if there is no solution to be had. */
  public double[] solve(SparseMatrix matrix, double[] rightHandSide, Accuracy accuracy) {
    if (factors == null) {
      factors = new MultifrontalLu(matrix.sparsity(), sites, DenseKernels.forUnknowns(sites.length), workers);
    }
    MultifrontalLu lu = factors;
    int breakEven = (int) Math.min(30, 4 + lu.flops() / (2.0 * lu.factorEntries() * FACTORISING_SPEED));
    if (factorised != null && factorised != matrix && iterationsSinceFactorising <= 2 * breakEven) {
      Attempt stale = iterate(lu, matrix, rightHandSide, accuracy, breakEven, true);
      iterationsSinceFactorising += stale.gmres.iterations() - 1;
      if (stale.converged) {
        return stale.gmres.solution();
      }
    }
    for (MultifrontalLu.Pivoting pivoting : MultifrontalLu.Pivoting.values()) {
      if (factorised != matrix || pivoting == MultifrontalLu.Pivoting.THRESHOLD) {
        factorised = null;
        lu.factorise(matrix, pivoting);
        factorised = matrix;
        iterationsSinceFactorising = 0;
      }
      FlexibleGmres gmres = iterate(lu, matrix, rightHandSide, accuracy, ITERATIONS_WITH_FRESH_FACTORS, false).gmres;
      if (gmres.relativeResidual() <= USELESS) {
        return gmres.solution();
      }
    }
    factorised = null;
    throw new SolveFailure("the linearised equations are singular, or nearly so");
  }

  private record Attempt(FlexibleGmres gmres, boolean converged) {}

  private Attempt iterate(MultifrontalLu lu, SparseMatrix matrix, double[] rightHandSide, Accuracy accuracy, int limit, boolean giveUpEarly) {
    double[] estimate = lu.solve(rightHandSide);
    double tolerance = Math.min(USELESS, accuracy.tolerance(estimate));
    double[] weights = matrix.magnitudeTimes(accuracy.scales(estimate), workers);
    for (int i = 0; i < weights.length; i++) {
      double size = Math.max(weights[i], Math.abs(rightHandSide[i]));
      weights[i] = size > Double.MIN_NORMAL ? 1 / size : 0;
    }
    FlexibleGmres gmres = new FlexibleGmres(x -> matrix.times(x, workers), rightHandSide, weights);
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
    return new Attempt(gmres, gmres.relativeResidual() <= tolerance);
  }
}
