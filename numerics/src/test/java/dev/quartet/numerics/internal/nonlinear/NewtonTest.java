package dev.quartet.numerics.internal.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.krylov.FlexibleGmres;
import dev.quartet.numerics.internal.linear.Jacobian;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NewtonTest {
  private static double solve(DoubleUnaryOperator f, DoubleUnaryOperator slope, double guess) {
    return solve(f, slope, guess, UnaryOperator.identity());
  }

  private static double solve(
      DoubleUnaryOperator f,
      DoubleUnaryOperator slope,
      double guess,
      UnaryOperator<Tangent> fault) {
    NonlinearSystem system =
        new NonlinearSystem() {
          @Override
          public double[] residual(double[] x) {
            return new double[] {f.applyAsDouble(x[0])};
          }

          @Override
          public Tangent linearise(double[] x) {
            Triplets entry = new Triplets();
            entry.add(0, 0, slope.applyAsDouble(x[0]));
            return fault.apply(
                new LinearSolver(
                        new UnknownLayout(
                            List.of(new Segment("x", 0, 1, 1, Segment.Kind.MAGNITUDE)),
                            site -> site,
                            1),
                        Workers.SERIAL,
                        count -> {})
                    .tangent(
                        new Jacobian(entry.toMatrix(1, 1), Optional.empty(), Workers.SERIAL),
                        Doubles.adopt(1e-15),
                        LinearSolverOptions.AUTO));
          }
        };
    return new Newton(List.of(new Segment("x", 0, 1, 1, Segment.Kind.MAGNITUDE)))
        .solve(
            system,
            new double[] {guess},
            new SolverSettings(1e-10, true, LinearSolverOptions.AUTO),
            change -> {})[0];
  }

  @Test
  void theLineSearchRescuesAStepThatWouldDiverge() {
    assertThat(solve(x -> Math.atan(x - 1), x -> 1 / (1 + (x - 1) * (x - 1)), 20))
        .isCloseTo(1, within(1e-10));
  }

  @Test
  void backsAwayFromWhereTheResidualIsUndefined() {
    assertThat(solve(Math::log, x -> 1 / x, 50)).isCloseTo(1, within(1e-10));
  }

  /** Answers zero to every right-hand side. */
  private record Idle(Operator operator, Doubles noise) implements Tangent {
    @Override
    public double[] solve(double[] rightHandSide, Accuracy accuracy) {
      return estimate(rightHandSide);
    }

    @Override
    public double[] estimate(double[] rightHandSide) {
      return new double[rightHandSide.length];
    }
  }

  @Test
  void aCorrectionOfZeroIsNotConvergenceWhileTheResidualIsLarge() {
    assertThatThrownBy(
            () -> solve(x -> x - 2, x -> 1, 1, sound -> new Idle(sound.operator(), sound.noise())))
        .isInstanceOf(SolveFailure.class)
        .hasMessageContaining("residual of x");
  }

  @Test
  void aRoundoffLevelThatHasOverflowedExcusesNothing() {
    assertThatThrownBy(
            () ->
                solve(
                    x -> x - 2,
                    x -> 1,
                    1,
                    sound -> new Idle(sound.operator(), Doubles.adopt(Double.POSITIVE_INFINITY))))
        .isInstanceOf(SolveFailure.class);
  }

  @Test
  void failsWhenThereIsNoRoot() {
    assertThatThrownBy(() -> solve(x -> x * x + 1, x -> 2 * x, 0.7))
        .isInstanceOf(SolveFailure.class)
        .hasMessageMatching(
            "Newton's method stalled while x was still changing by .* of its scale");
  }

  @Test
  void gmresEndsWithinAsManyIterationsAsThereAreUnknowns() {
    Triplets entries = new Triplets();
    Random random = new Random(5);
    IntStream.range(0, 64).forEach(i -> entries.add(i / 8, i % 8, random.nextGaussian()));
    SparseMatrix matrix = entries.toMatrix(8, 8);
    double[] exact = random.doubles(8).toArray();
    FlexibleGmres gmres =
        new FlexibleGmres(
            x -> matrix.times(x, Workers.SERIAL),
            matrix.times(exact, Workers.SERIAL),
            random.doubles(8, 1, 9).toArray(),
            Workers.SERIAL);
    IntStream.range(0, 8).forEach(i -> gmres.iterate(v -> Vectors.times(i + 1, v)));
    assertThat(gmres.solution()).containsExactly(exact, within(1e-9));
  }
}
