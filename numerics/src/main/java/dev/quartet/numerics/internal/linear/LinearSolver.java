package dev.quartet.numerics.internal.linear;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a sequence of Jacobians. It chooses a direct or an iterative method, reuses
 * factorisations and preconditioners, and falls back on another method if an automatic choice
 * fails.
 */
public final class LinearSolver {
  /** The costs are not compared before this many iterations, since predicting them takes time. */
  private static final int FREE_ITERATIONS = 150;

  /** The direct solver factorises about this fraction of the matrices in a sequence. */
  private static final double FACTORISED_FRACTION = 0.3;

  /** And it substitutes about this often for each solve. */
  private static final double SUBSTITUTIONS = 3;

  /** One direct or iterative method. */
  interface Backend {
    double[] solve(Jacobian jacobian, double[] rightHandSide, Tangent.Accuracy accuracy);

    double[] estimate(double[] rightHandSide);

    /** The method, as a message names it. */
    String name();
  }

  private final UnknownLayout unknowns;
  private final Workers workers;
  private final LongConsumer iterations;
  private final Consumer<String> onFallback;

  /** The methods to try next, in order, if the one in use fails. */
  private final Deque<Supplier<Backend>> fallbacks = new ArrayDeque<>();

  private @Nullable Backend backend;

  /** Replaces the backend while the matrix is the one that was last analysed. */
  private @Nullable JacobiCgSolver jacobiCg;

  private WeakReference<SparseMatrix> analysed = new WeakReference<>(null);
  private @Nullable Sparsity sparsity;
  private @Nullable LinearSolverOptions choice;
  private @Nullable FloatingBodyBasis basis;
  private final SolverCosts costs;

  /** The work of the iterative methods since the plan was made. */
  private long iterationCount;

  private int solveCount;
  private int matrixCount;

  /** A solver for an auxiliary problem, whose fallbacks are not reported. */
  public LinearSolver(UnknownLayout unknowns, Workers workers, LongConsumer iterations) {
    this(unknowns, workers, iterations, fallback -> {});
  }

  /**
   * Creates a solver that reports on its work.
   *
   * @param iterations receives the number of iterations of each solve
   * @param onFallback receives a sentence that names both methods, whenever one method fails and
   *     another replaces it
   */
  public LinearSolver(
      UnknownLayout unknowns,
      Workers workers,
      LongConsumer iterations,
      Consumer<String> onFallback) {
    this.onFallback = onFallback;
    this.unknowns = unknowns;
    this.workers = workers;
    this.iterations = iterations;
    costs = new SolverCosts(unknowns);
  }

  /**
   * The same as the other overload, for a Jacobian in which some equations are the summed balances
   * of floating bodies.
   */
  public Tangent tangent(
      Jacobian jacobian, Doubles noise, LinearSolverOptions wanted, List<FloatingBody> bodies) {
    if (bodies.isEmpty()) {
      basis = null;
      return tangent(jacobian, noise, wanted);
    } else if (basis == null || !basis.suits(bodies, jacobian.sparse().sparsity())) {
      basis = new FloatingBodyBasis(bodies, jacobian.sparse().sparsity(), workers);
    }
    return basis.tangent(jacobian, transformed -> tangent(transformed, noise, wanted));
  }

  /** Prepares to solve with a Jacobian. Nothing is factorised before the first solve. */
  public Tangent tangent(Jacobian jacobian, Doubles noise, LinearSolverOptions wanted) {
    if (jacobian.sparse().sparsity() != sparsity || !wanted.equals(choice)) {
      sparsity = jacobian.sparse().sparsity();
      choice = wanted;
      plan(jacobian.sparse(), wanted);
    }
    if (analysed.get() != jacobian.sparse()) {
      analysed = new WeakReference<>(jacobian.sparse());
      matrixCount++;
      jacobiCg = null;
      if (backend instanceof IterativeSolver
          && wanted.equals(LinearSolverOptions.AUTO)
          && unknowns.segments().size() == 1
          && jacobian.dense().isEmpty()) {
        jacobiCg = JacobiCgSolver.of(jacobian.sparse(), workers, iterations).orElse(null);
      }
    }
    return new Tangent() {
      @Override
      public Operator operator() {
        return jacobian;
      }

      @Override
      public Doubles noise() {
        return noise;
      }

      @Override
      public double[] solve(double[] rightHandSide, Accuracy accuracy) {
        if (isSlowerThanFactorising()) {
          String slow = inUse().name();
          backend = fallbacks.removeLast().get();
          fallbacks.clear();
          onFallback.accept(
              "the linear solver changed from "
                  + slow
                  + " to "
                  + inUse().name()
                  + ", which is faster here");
        }
        solveCount++;
        while (true) {
          try {
            return inUse().solve(jacobian, rightHandSide, accuracy);
          } catch (SolveFailure stalled) {
            String failed = inUse().name();
            if (jacobiCg != null) {
              jacobiCg = null;
            } else if (fallbacks.isEmpty()) {
              throw stalled;
            } else {
              backend = fallbacks.remove().get();
            }
            onFallback.accept(
                "the linear solver fell back from " + failed + " to " + inUse().name());
          }
        }
      }

      @Override
      public double[] estimate(double[] rightHandSide) {
        return inUse().estimate(rightHandSide);
      }

      @Override
      public boolean boundsError() {
        return jacobiCg != null && jacobiCg.reachedAccuracy();
      }

      @Override
      public boolean isApproximate() {
        return backend instanceof IterativeSolver;
      }
    };
  }

  /** Whether iterating has already lost more time than it takes to start the direct solver. */
  private boolean isSlowerThanFactorising() {
    return jacobiCg == null
        && !fallbacks.isEmpty()
        && LinearSolverOptions.AUTO.equals(choice)
        && costs.isKnown()
        && iterationCount > FREE_ITERATIONS
        && iterationCount
            > (1 + FACTORISED_FRACTION * matrixCount) * costs.factorisingInIterations()
                + SUBSTITUTIONS * solveCount * costs.substitutingInIterations();
  }

  private Backend inUse() {
    return jacobiCg != null ? jacobiCg : requireNonNull(backend);
  }

  private boolean hasPositiveDiagonal(SparseMatrix matrix) {
    return Arrays.stream(matrix.diagonal(workers)).min().orElse(0) > 0;
  }

  private List<LinearSolverOptions.Preconditioner> toTry(
      LinearSolverOptions.Preconditioner wanted) {
    if (wanted != LinearSolverOptions.Preconditioner.AUTO) {
      return List.of(wanted);
    }
    return unknowns.hasPressure() || !unknowns.displacements().isEmpty()
        ? List.of(LinearSolverOptions.Preconditioner.MULTIGRID)
        : List.of(
            LinearSolverOptions.Preconditioner.MULTIGRID, LinearSolverOptions.Preconditioner.ILU);
  }

  private void plan(SparseMatrix matrix, LinearSolverOptions wanted) {
    boolean automatic = wanted.equals(LinearSolverOptions.AUTO);
    fallbacks.clear();
    analysed.clear();

    iterationCount = 0;
    solveCount = 0;
    matrixCount = 0;
    if (wanted.method() != LinearSolverOptions.Method.DIRECT
        && (!automatic
            || (costs.prefersIterating()
                && (unknowns.hasPressure() || hasPositiveDiagonal(matrix))))) {
      for (LinearSolverOptions.Preconditioner preconditioner : toTry(wanted.preconditioner())) {
        fallbacks.add(
            () ->
                new IterativeSolver(
                    new LinearSolverOptions(wanted.method(), preconditioner),
                    unknowns,
                    workers,
                    count -> {
                      iterationCount += count;
                      iterations.accept(count);
                    },
                    automatic ? costs::factorisingInIterations : () -> Double.POSITIVE_INFINITY));
      }
    }
    if (fallbacks.isEmpty() || (automatic && (!unknowns.hasPressure() || costs.canFactorise()))) {

      fallbacks.add(() -> new DirectSolver(unknowns.nodeOfEach(), workers, iterations));
    }
    backend = fallbacks.remove().get();
  }
}
