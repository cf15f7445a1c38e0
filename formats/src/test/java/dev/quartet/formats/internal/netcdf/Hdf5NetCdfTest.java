package dev.quartet.formats.internal.netcdf;

import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.quartet.formats.internal.mesh.Meshes;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class Hdf5NetCdfTest {
  @Test
  void readsStepsAcrossChunksAndTellsWhichWereNeverWritten() throws IOException {
    try (NetCdf file = NetCdf.open(FIXTURES.resolve("history.exo")).orElseThrow()) {
      assertThat(file.slice("vals_nod_var2", 1)).containsExactly(5, 6, 7, 8);
      assertThat(file.slice("vals_nod_var2", 2)).containsExactly(9, 10, 11, 12);
      assertThat(file.reals("vals_nod_var2"))
          .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
      assertThat(file.slice("vals_nod_var1", 1)).containsExactly(10, 20, 30, 40);
      for (int step : new int[] {0, 2}) {
        assertThat(Arrays.stream(file.slice("vals_nod_var1", step)))
            .hasSize(4)
            .allMatch(value -> value.isNaN());
      }
    }
  }

  @Test
  void oneStepIsReadWithoutTheRestOfTheHistory() throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (NetCdf file = NetCdf.open(FIXTURES.resolve("long.nc")).orElseThrow()) {
      long before = threads.getCurrentThreadAllocatedBytes();
      double[] last = file.slice("values", 999);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000_000);
      assertThat(last).hasSize(10_000).startsWith(0, 1, 2, 3, 4, 5, 6, 0).endsWith(9_999 % 7);
    }
  }

  @Test
  void aCompressionThatWeLackIsNamed() {
    assertThatThrownBy(() -> Meshes.read(FIXTURES.resolve("scale-offset.exo")))
        .hasMessageContainingAll("coordx", "scale-offset packing", "does not support")
        .hasMessageNotContaining("damaged");
  }
}
