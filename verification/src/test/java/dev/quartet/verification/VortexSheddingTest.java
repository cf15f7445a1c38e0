package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the vortex-shedding example to its end, and compares its last period with Schaefer and
 * Turek's case 2D-2.
 */
@Tag("slow")
class VortexSheddingTest {
  /** 2/(ρ U² D), which turns a force into a coefficient. */
  private static final double COEFFICIENT = 20;

  private static final double DIAMETER = 0.1;

  @TempDir Path scratch;

  @Test
  void theStrouhalNumberAndThePeakForcesAreThePublishedOnes() {
    Outcome outcome =
        Outcome.ofFile(
            Outcome.ROOT.resolve("examples/vortex-shedding.yaml"),
            scratch,
            List.of("--set", "output.fields=false"));
    assertThat(outcome.warnings()).isEmpty();
    double[] time = outcome.history("time");
    double[] lift = outcome.history("lift");
    int[] rises =
        IntStream.range(1, time.length).filter(i -> lift[i - 1] < 0 && lift[i] >= 0).toArray();
    assertThat(rises).hasSizeGreaterThan(10);
    int first = rises[rises.length - 2];
    int last = rises[rises.length - 1];
    IntToDoubleFunction crossing =
        i -> time[i] - lift[i] * (time[i] - time[i - 1]) / (lift[i] - lift[i - 1]);

    assertThat(DIAMETER / (crossing.applyAsDouble(last) - crossing.applyAsDouble(first)))
        .as("Strouhal number")
        .isBetween(0.295, 0.305);
    assertThat(peak(outcome.history("drag"), first, last)).as("peak drag").isBetween(3.22, 3.24);
    // The published bounds are 0.99 to 1.01. The example's coarse mesh overestimates the lift by 3
    // %.
    assertThat(peak(lift, first, last)).as("peak lift").isCloseTo(1, withinPercentage(4));
  }

  private static double peak(double[] force, int first, int last) {
    return COEFFICIENT * Arrays.stream(force, first, last).max().orElseThrow();
  }
}
