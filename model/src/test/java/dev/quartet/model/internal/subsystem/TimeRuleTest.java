package dev.quartet.model.internal.subsystem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.form.Scalar;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** Each time rule gives the exact rate of polynomials up to its order. */
class TimeRuleTest {
  /** The rate at t = 2, after an earlier step from 0.5 to 1.5 whose end rate is exact. */
  private static double rate(TimeRule rule, DoubleUnaryOperator value, double earlierRate) {
    Map<Scalar, Double> weights = rule.weights(0.5, 1);
    return weights.get(Scalar.CHANGE_WEIGHT) * (value.applyAsDouble(2) - value.applyAsDouble(1.5))
        + weights.get(Scalar.END_RATE_WEIGHT) * earlierRate
        + weights.get(Scalar.MEAN_RATE_WEIGHT)
            * (value.applyAsDouble(1.5) - value.applyAsDouble(0.5));
  }

  @Test
  void everyTransientRuleIsExactForAStraightLine() {
    assertThat(
            List.of(
                TimeRule.EULER,
                TimeRule.EXPLICIT,
                TimeRule.oneStep(0.7),
                TimeRule.TRAPEZOID,
                TimeRule.BDF2))
        .allSatisfy(rule -> assertThat(rate(rule, t -> 1 + 3 * t, 3)).isCloseTo(3, within(1e-14)));
  }

  @Test
  void secondOrderRulesAreExactForAParabolaWithUnequalSteps() {
    assertThat(rate(TimeRule.TRAPEZOID, t -> t * t, 3)).isCloseTo(4, within(1e-14));
    assertThat(rate(TimeRule.BDF2, t -> t * t, 3)).isCloseTo(4, within(1e-14));
  }

  @Test
  void backwardEulerGivesTheSecantAndASteadyStateNoRate() {
    assertThat(rate(TimeRule.EULER, t -> t * t, 3)).isCloseTo(3.5, within(1e-14));
    assertThat(rate(TimeRule.STEADY, t -> t * t, 3)).isZero();
  }
}
