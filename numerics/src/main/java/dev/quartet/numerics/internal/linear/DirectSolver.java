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
 * Solves with one Jacobian after another. A factorisation is kept as the preconditioner of later
 * matrices until renewing it is cheaper than iterating, and every solve checks its residual.
 */
final class DirectSolver implements LinearSolver.Backend {

  /** Factorising does this many more operations a second than solving, which waits for memory. */
  private static final double FACTORISING_SPEED = 12;

  /** Smaller factors are not worth rounding. */
  private static final int LARGE = 20_000;

  private static final int ITERATIONS_WITH_ROUNDED_FACTORS = 3;
  private static final int ITERATIONS_WITH_FRESH_FACTORS = 20;

  private static final int ITERATIONS_WITH_DENSE_PART = 300;

  /** Fresh factors that cannot leave less of the residual than this belong to a singular matrix. */
  private static final double USELESS = 0.1;

  private final int[] sites;
  private final Workers workers;
  private @Nullable MultifrontalLu factors;
  private @Nullable SparseMatrix factorised;
  private @Nullable SparseMatrix tried;

  /** The rows of the factorised matrix that hold only a diagonal entry. */
  private BitSet loneRows = new BitSet();

  /** What the dense part cost when the factors were fresh, and so is no sign of their wear. */
  private int freshIterations;

  private MultifrontalLu.Pivoting usual;
  private boolean worn;
  private int staleSolves;
  private int staleIterations;

  private final PreconditionerCache estimates = new PreconditionerCache();
  private final LongConsumer iterations;

  /** For {@code sites} see {@link MultifrontalLu}. */
  DirectSolver(int[] sites, Workers workers, LongConsumer iterations) {
    this.sites = sites;
    usual =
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
      // After a birth or a death, old factors know nothing of the scale of some equations.
      worn |= !MatrixProperties.loneRows(matrix).equals(loneRows);
    }
    if (factorised != null && factorised != matrix && !(worn && tried != matrix)) {
      int breakEven =
          (int) Math.min(40, 4 + lu.flops() / (2.0 * lu.factorEntries() * FACTORISING_SPEED));
      tried = matrix;
      Attempt stale =
          iterate(lu, jacobian, rightHandSide, accuracy, breakEven + freshIterations, allSparse);
      int extra = Math.max(1, stale.iterations - freshIterations);
      // Factors are worn out once a solve costs more than the average with their making counted in.
      staleIterations += extra;
      worn = extra * (++staleSolves + 1) > breakEven + staleIterations;
      if (stale.converged) {
        return stale.solution.toArray();
      }
    }
    for (MultifrontalLu.Pivoting pivoting :
        Stream.of(usual, MultifrontalLu.Pivoting.DIAGONAL_FIRST, MultifrontalLu.Pivoting.THRESHOLD)
            .distinct()
            .toList()) {
      if (factorised != matrix || pivoting != usual) {
        factorised = null;
        lu.factorise(matrix, pivoting);
        factorised = matrix;
        estimates.clear();
        loneRows = MatrixProperties.loneRows(matrix);
        worn = false;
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
        usual = MultifrontalLu.Pivoting.DIAGONAL_FIRST;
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
    // The factors know nothing of a dense part, so with one a small residual says less of the
    // error.
    double tolerance =
        Math.min(USELESS, accuracy.tolerance(estimate)) * (jacobian.dense().isEmpty() ? 1 : 1e-3);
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
        gmres.relativeResidual() <= USELESS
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
