package dev.quartet.numerics.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LinearSolverFallbackTest {
  /** Large enough for an iterative solver to be chosen. */
  private static final int SIZE = 10_000;

  /** With this much advection, the Gauss-Seidel smoother of multigrid diverges. */
  private static final double STRONG_ADVECTION = 50;

  private final double[] exact = new Random(1).doubles(SIZE).toArray();
  private final List<String> fallbacks = new ArrayList<>();
  private final LinearSolver solver =
      new LinearSolver(
          new UnknownLayout(
              List.of(new Segment("T", 0, SIZE, 1, Segment.Kind.POTENTIAL)), i -> i, 3),
          Workers.SERIAL,
          count -> {},
          fallbacks::add);

  /** Central differences for advection and diffusion on a line. */
  private static SparseMatrix matrix(double advection) {
    Triplets entries = new Triplets();
    for (int i = 0; i < SIZE; i++) {
      entries.add(i, i, 2.01);
      if (i > 0) {
        entries.add(i, i - 1, -1 - advection);
        entries.add(i - 1, i, -1 + advection);
      }
    }
    return entries.toMatrix(SIZE, SIZE);
  }

  private double[] solve(SparseMatrix matrix, LinearSolverOptions options) {
    return solver
        .tangent(new Jacobian(matrix, Optional.empty(), Workers.SERIAL), Doubles.adopt(0), options)
        .solve(
            matrix.times(exact, Workers.SERIAL),
            new Tangent.Accuracy() {
              @Override
              public double[] scales(double[] estimate) {
                double[] ones = new double[SIZE];
                Arrays.fill(ones, 1);
                return ones;
              }

              @Override
              public double tolerance(double[] estimate) {
                return 1e-10;
              }
            });
  }

  @Test
  void reportsNothingWhenTheFirstMethodConverges() {
    assertThat(solve(matrix(0), LinearSolverOptions.AUTO)).containsExactly(exact, within(1e-6));
    assertThat(fallbacks).isEmpty();
  }

  @Test
  void fallsBackOnceAndKeepsTheMethodThatWorks() {
    SparseMatrix matrix = matrix(STRONG_ADVECTION);
    for (int repeat = 0; repeat < 2; repeat++) {
      assertThat(solve(matrix, LinearSolverOptions.AUTO)).containsExactly(exact, within(1e-6));
    }
    assertThat(fallbacks)
        .containsExactly(
            "the linear solver fell back from multigrid preconditioning to ilu preconditioning");
  }

  @Test
  void aMethodThatTheUserNamedIsNotReplaced() {
    LinearSolverOptions named =
        new LinearSolverOptions(
            LinearSolverOptions.Method.GMRES, LinearSolverOptions.Preconditioner.MULTIGRID);
    assertThatThrownBy(() -> solve(matrix(STRONG_ADVECTION), named))
        .isInstanceOf(SolveFailure.class)
        .hasMessageContaining("gmres with multigrid, did not converge");
    assertThat(fallbacks).isEmpty();
  }
}
