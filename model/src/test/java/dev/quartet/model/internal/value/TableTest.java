package dev.quartet.model.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Piecewise linear interpolation. */
class TableTest {
  private static Table table(boolean extrapolates) {
    return new Table(new double[] {0, 1, 3}, new double[] {1, 3, 2}, extrapolates);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0.5, 2", "1, 3", "2, 2.5", "3, 2", "-1, 1", "5, 2"})
  void interpolatesBetweenRowsAndIsConstantBeyondThem(double argument, double value) {
    assertThat(table(false).apply(argument)).isCloseTo(value, within(1e-14));
  }

  @Test
  void extrapolatesWithTheFirstAndLastSlopes() {
    assertThat(table(true).apply(-1)).isCloseTo(-1, within(1e-14));
    assertThat(table(true).apply(5)).isCloseTo(1, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0.5, 2, 5})
  void itsSlopeMatchesAFiniteDifference(double at) {
    for (Table table : List.of(table(false), table(true))) {
      assertThat(table.slopeAt(at))
          .isCloseTo((table.apply(at + 0.01) - table.apply(at - 0.01)) / 0.02, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 3, 7", "3, 0, 7", "0.5, 2, 4", "-1, 4, 10", "0.25, 0.75, 1"})
  void itsMeanIsTheExactAreaOverTheWidth(double from, double to, double area) {
    Expression mean = table(false).meanBetween(Expression.constant(from), Expression.constant(to));
    assertThat(mean.value()).isCloseTo(area / Math.abs(to - from), within(1e-14));
  }
}
