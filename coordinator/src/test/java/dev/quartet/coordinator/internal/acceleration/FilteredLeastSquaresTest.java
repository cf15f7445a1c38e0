package dev.quartet.coordinator.internal.acceleration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FilteredLeastSquaresTest {
  @Test
  void dependentAndZeroColumnsAreDroppedAndTheFitIsExact() {
    Random random = new Random(1);
    int size = 3000;
    double[] a = random.doubles(size).toArray();
    double[] b = random.doubles(size, -1e-9, 1e-9).toArray();
    List<Doubles> columns =
        Stream.of(a, new double[size], Vectors.times(-3, a), b, Vectors.plus(a, 1e9, b))
            .map(Doubles::adopt)
            .toList();
    FilteredLeastSquares fit =
        new FilteredLeastSquares(
            columns, Vectors.plus(Vectors.times(2, a), 5e9, b), random.doubles(size).toArray());
    assertThat(fit.independentColumns(1e-3, 1)).containsExactly(0);
    assertThat(fit.independentColumns(1e-3, 60)).containsExactly(0, 3);
    double[] coefficients = fit.solve(List.of(0, 3));
    assertThat(coefficients[0]).isCloseTo(2, withinPercentage(1e-9));
    assertThat(coefficients[1]).isCloseTo(5e9, withinPercentage(1e-9));
  }

  @Test
  void theFitIsTheWeightedMean() {
    FilteredLeastSquares fit =
        new FilteredLeastSquares(
            List.of(Doubles.adopt(1, 1)), new double[] {0, 10}, new double[] {1, 2});
    assertThat(fit.solve(List.of(0))[0]).isCloseTo(8, withinPercentage(1e-9));
  }
}
