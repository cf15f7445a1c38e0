package dev.quartet.numerics.internal.linear;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.fieldsplit.BlockPreconditioner;
import dev.quartet.numerics.internal.fieldsplit.EqualOrderPreconditioner;
import dev.quartet.numerics.internal.fieldsplit.SolidPreconditioner;
import dev.quartet.numerics.internal.krylov.BiCgStab;
import dev.quartet.numerics.internal.krylov.BlockSubstitution;
import dev.quartet.numerics.internal.krylov.ConjugateGradients;
import dev.quartet.numerics.internal.krylov.IncompleteLu;
import dev.quartet.numerics.internal.krylov.Jacobi;
import dev.quartet.numerics.internal.krylov.Krylov;
import dev.quartet.numerics.internal.krylov.LinearSystem;
import dev.quartet.numerics.internal.krylov.RestartedGmres;
import dev.quartet.numerics.internal.multigrid.Multigrid;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.lang.ref.WeakReference;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a sequence of Jacobians by a Krylov method. The preconditioner is reused for later
 * matrices until convergence becomes slow.
 */
final class IterativeSolver implements LinearSolver.Backend {
  /** If multigrid needs more iterations than this, it does not suit the matrix. */
  private static final int MULTIGRID_LIMIT = 250;

  private static final int LIMIT = 20_000;

  /** After this many iterations, the rate of convergence predicts how many more are needed. */
  private static final int PREDICTABLE = 40;

  /** Making a preconditioner takes about as long as this many iterations. */
  private static final double SETUP_COST = 15;

  private final LinearSolverOptions choice;
  private final UnknownLayout unknowns;
  private final Workers workers;
  private final LongConsumer iterations;

  /** A solve that would need more further iterations than this is left to another method. */
  private final DoubleSupplier worthwhileIterations;

  private final PreconditionerCache estimates = new PreconditionerCache();
  private @Nullable MatrixAnalysis analysis;
  private @Nullable UnaryOperator<double[]> preconditioner;

  /** A weak reference, so that the matrix can be garbage collected. */
  private WeakReference<SparseMatrix> preparedFor = new WeakReference<>(null);

  private double freshIterationsPerDigit;

  /** The iterations that a fresh preconditioner would have saved. */
  private double wasted;

  private boolean needsRebuild;

  /**
   * The properties of the latest matrix.
   *
   * @param diagonalRows the rows that have only a diagonal entry, such as Dirichlet rows
   */
  private record MatrixAnalysis(
      WeakReference<SparseMatrix> matrix,
      BitSet diagonalRows,
      boolean symmetric,
      boolean triangular) {}

  IterativeSolver(
      LinearSolverOptions choice,
      UnknownLayout unknowns,
      Workers workers,
      LongConsumer iterations,
      DoubleSupplier worthwhileIterations) {
    this.worthwhileIterations = worthwhileIterations;
    this.choice = choice;
    this.unknowns = unknowns;
    this.workers = workers;
    this.iterations = iterations;
  }

  @Override
  public double[] solve(Jacobian jacobian, double[] rightHandSide, Tangent.Accuracy accuracy) {
    SparseMatrix matrix = jacobian.sparse();
    MatrixAnalysis known = analysis;
    if (known == null || known.matrix.get() != matrix) {
      BitSet diagonalRows = matrix.diagonalRows();
      needsRebuild |= known != null && !diagonalRows.equals(known.diagonalRows);
      known =
          new MatrixAnalysis(
              new WeakReference<>(matrix),
              diagonalRows,
              choice.method() == LinearSolverOptions.Method.AUTO
                  && jacobian.dense().isEmpty()
                  && !unknowns.hasPressure()
                  && MatrixProperties.isSymmetric(matrix, diagonalRows),
              choice.method() == LinearSolverOptions.Method.CG
                  && jacobian.dense().isEmpty()
                  && MatrixProperties.isBlockLowerTriangular(matrix, unknowns.segments()));
      analysis = known;
    }
    while (true) {
      if (preconditioner == null || (needsRebuild && preparedFor.get() != matrix)) {
        prepare(matrix, known.diagonalRows);
      }
      Optional<double[]> solution =
          attempt(jacobian, known, rightHandSide, accuracy, preparedFor.get() == matrix);
      if (solution.isPresent()) {
        return solution.get();
      } else if (preparedFor.get() == matrix) {
        throw new SolveFailure(
            "the linear solver, "
                + label(method(known))
                + " with "
                + label(choice.preconditioner())
                + ", did not converge"
                + (choice.method() == LinearSolverOptions.Method.CG
                    ? " (cg needs a symmetric matrix)"
                    : "")
                + "; choose another under solve.linear");
      }
      needsRebuild = true;
    }
  }

  @Override
  public double[] estimate(double[] rightHandSide) {
    return estimates.of(rightHandSide, requireNonNull(preconditioner));
  }

  @Override
  public String name() {
    return label(choice.preconditioner()) + " preconditioning";
  }

  private void prepare(SparseMatrix matrix, BitSet diagonalRows) {
    preconditioner = null;
    preconditioner =
        switch (choice.preconditioner()) {
          case JACOBI -> new Jacobi(matrix, workers);
          case ILU -> new IncompleteLu(matrix);
          case MULTIGRID, AUTO -> multigrid(matrix, diagonalRows);
        };
    preparedFor = new WeakReference<>(matrix);
    estimates.clear();
    freshIterationsPerDigit = 0;
    wasted = 0;
    needsRebuild = false;
  }

  private UnaryOperator<double[]> multigrid(SparseMatrix matrix, BitSet diagonalRows) {
    if (!unknowns.equalOrderFlow().isEmpty()) {
      return new EqualOrderPreconditioner(matrix, unknowns, diagonalRows, workers);
    } else if (unknowns.hasPressure()) {
      return new BlockPreconditioner(matrix, unknowns, diagonalRows, workers);
    } else if (!unknowns.displacements().isEmpty()) {
      return new SolidPreconditioner(matrix, unknowns, diagonalRows, workers);
    }
    return new Multigrid(matrix, unknowns.componentOfEach(), diagonalRows, workers);
  }

  private Optional<double[]> attempt(
      Jacobian jacobian,
      MatrixAnalysis known,
      double[] rightHandSide,
      Tangent.Accuracy accuracy,
      boolean fresh) {
    boolean multigrid = choice.preconditioner() == LinearSolverOptions.Preconditioner.MULTIGRID;
    // Only multigrid reduces the smooth part of the error as fast as it does the residual.
    double toleranceFactor = multigrid && jacobian.dense().isEmpty() ? 1 : 1e-3;
    double[] estimate = estimate(rightHandSide);
    if (!Double.isFinite(Vectors.dot(estimate, estimate))) {
      return Optional.empty();
    }
    double[] weights = jacobian.weights(accuracy.scales(estimate), rightHandSide);

    // Eliminates the diagonal-only rows first (lifting). The remaining matrix may be symmetric.
    double[] start = new double[rightHandSide.length];
    known.diagonalRows.stream()
        .filter(row -> rightHandSide[row] != 0)
        .forEach(row -> start[row] = rightHandSide[row] / jacobian.sparse().get(row, row));
    boolean lifted = known.diagonalRows.stream().anyMatch(row -> start[row] != 0);
    double[] remainder =
        lifted ? Vectors.minus(rightHandSide, jacobian.times(start)) : rightHandSide;
    if (lifted && jacobian.dense().isEmpty()) {
      known.diagonalRows.stream().forEach(row -> remainder[row] = 0);
    }

    LinearSystem system =
        new LinearSystem(
            jacobian::times,
            x -> x == rightHandSide ? estimate.clone() : requireNonNull(preconditioner).apply(x),
            remainder,
            weights,
            workers);
    if (system.isSolvedByZero()) {
      return Optional.of(start);
    }
    double tolerance = toleranceFactor * accuracy.tolerance(estimate);
    Krylov krylov =
        switch (method(known)) {
          case CG ->
              known.triangular
                  ? new BlockSubstitution(
                      system,
                      unknowns.segments().stream().mapToInt(Segment::end).toArray(),
                      tolerance)
                  : new ConjugateGradients(system);
          case BICGSTAB -> new BiCgStab(system);
          default -> new RestartedGmres(system);
        };

    int freshLimit =
        multigrid && unknowns.displacements().isEmpty()
            ? MULTIGRID_LIMIT * (unknowns.hasPressure() ? 2 : 1)
            : LIMIT;
    double limit =
        fresh ? freshLimit : 10 - 3 * Math.max(1, freshIterationsPerDigit) * Math.log10(tolerance);
    int count = 0;
    double best = 1;
    for (int bestAt = 0;
        krylov.relativeResidual() > tolerance && count < limit && count < 100 + 3 * bestAt;
        count++) {
      krylov.iterate();
      if (krylov.relativeResidual() < 0.9 * best) {
        best = krylov.relativeResidual();
        bestAt = count;
      }
      if (fresh
          && count >= PREDICTABLE
          && count * (Math.log(tolerance) / Math.log(0.9 * best) - 1)
              > worthwhileIterations.getAsDouble()) {
        break;
      }
    }
    iterations.accept(count);
    double reached = krylov.relativeResidual();
    double[] found = krylov.solution();
    double[] solution = lifted ? Vectors.plus(start, 1, found) : found;
    if (!(reached <= (fresh ? Math.max(tolerance, 1e-6) : tolerance))
        || !LinearResidual.isConsistent(estimate, solution)
        || !LinearResidual.isReduced(jacobian, remainder, weights, found)) {
      return Optional.empty();
    }
    double iterationsPerDigit = count / -Math.log10(Math.max(reached, 1e-16));
    freshIterationsPerDigit =
        fresh ? Math.max(freshIterationsPerDigit, iterationsPerDigit) : freshIterationsPerDigit;
    wasted +=
        fresh || count <= 3
            ? 0
            : Math.max(0, count * (1 - 1.2 * freshIterationsPerDigit / iterationsPerDigit));
    needsRebuild |= wasted > SETUP_COST;
    return Optional.of(solution);
  }

  private LinearSolverOptions.Method method(MatrixAnalysis known) {
    if (choice.method() != LinearSolverOptions.Method.AUTO) {
      return choice.method();
    }
    return known.symmetric ? LinearSolverOptions.Method.CG : LinearSolverOptions.Method.GMRES;
  }

  private static String label(Enum<?> option) {
    return option.name().toLowerCase(Locale.ROOT);
  }
}
