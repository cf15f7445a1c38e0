package dev.quartet.numerics.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class RosenbrockTest {
  private static final List<Scalar> Y = List.of(new Scalar("a"), new Scalar("b"), new Scalar("c"));

  private record Scalar(String name) implements Symbol {}

  private static double[] integrate(List<Expression> rates, double tolerance, double... start) {
    double[][] values =
        Arrays.stream(start).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
    assertThat(
            new Rosenbrock(
                    Rosenbrock.Equations.of(Y, rates),
                    1,
                    tolerance,
                    new double[] {1e-8, 1e-8, 1e-8})
                .integrate(values))
        .isTrue();
    return Arrays.stream(values).mapToDouble(lane -> lane[0]).toArray();
  }

  /** The values at t = 40 are those of Hairer and Wanner's book. */
  @Test
  void solvesRobertsonsReactionsAndKeepsTheirSum() {
    Expression slow =
        Y.get(0).of().times(40 * 0.04).minus(Y.get(1).of().times(Y.get(2).of()).times(40 * 1e4));
    Expression fast = Y.get(1).of().squared().times(40 * 3e7);
    double[] end = integrate(List.of(slow.negated(), slow.minus(fast), fast), 1e-6, 1, 0, 0);
    assertThat(end[0]).isCloseTo(0.7158271, within(2e-6));
    assertThat(end[1]).isCloseTo(9.185535e-6, withinPercentage(1e-3));
    assertThat(end[0] + end[1] + end[2]).isCloseTo(1, within(1e-13));
  }

  @Test
  void aDecayThatIsOverAtOnceLeavesNothingNegativeToSpeakOf() {
    Expression rate = Y.get(0).of().times(1e25);
    double[] end = integrate(List.of(rate.negated(), rate, Expression.ZERO), 1e-6, 1, 0, 0);
    assertThat(end[0]).isCloseTo(0, within(1e-13));
    assertThat(end[1]).isCloseTo(1, within(1e-12));
  }
}
