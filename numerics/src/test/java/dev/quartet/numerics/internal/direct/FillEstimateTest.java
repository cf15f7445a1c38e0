package dev.quartet.numerics.internal.direct;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.numerics.internal.ordering.FillEstimate;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FillEstimateTest {
  @ParameterizedTest(name = "{0} x {1} x {2}")
  @CsvSource({"24, 24, 24", "150, 150, 1", "70, 70, 3", "300, 7, 7"})
  void predictsTheCostOfTheRealOrdering(int nx, int ny, int nz) {
    int size = nx * ny * nz;
    Sparsity grid =
        Sparsity.of(
            size,
            size,
            (node, out) -> {
              for (int k = 0; k < 27; k++) {
                int x = node % nx + k % 3 - 1;
                int y = node / nx % ny + k / 3 % 3 - 1;
                int z = node / nx / ny + k / 9 - 1;
                if (x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz) {
                  out.accept(x + nx * (y + ny * z));
                }
              }
            },
            Workers.SERIAL);
    int[] weights = new int[size];
    Arrays.fill(weights, 1);

    FillEstimate estimate = FillEstimate.of(weights, grid::forEachColumn);

    FrontTree tree = new FrontTree(grid, IntStream.range(0, size).toArray(), Workers.SERIAL);
    assertThat(estimate.entries() / tree.factorEntries()).isBetween(0.5, 2.0);
    assertThat(estimate.flops() / tree.flops()).isBetween(0.4, 4.0);
  }
}
