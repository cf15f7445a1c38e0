package dev.quartet.coordinator.internal.acceleration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AcceleratorTest {
  private static final double[] ONES = {1, 1, 1, 1};

  /** Plain iteration on this diverges. */
  private static double[] map(double[] x, double load) {
    return new double[] {
      load - 3 * x[0] + x[1], load - 0.5 * x[1], 0.9 * x[2] + x[0], load - 2 * x[3]
    };
  }

  private static int sweeps(Accelerator accelerator, boolean alike, double load) {
    accelerator.begin(alike);
    double[] x = new double[4];
    for (int count = 1; count < 2000; count++) {
      double[] result = map(x, load);
      if (Arrays.stream(Vectors.minus(result, x))
          .allMatch(difference -> Math.abs(difference) < 1e-9)) {
        accelerator.end(x, result);
        return count;
      }
      x = accelerator.next(x, result, ONES);
    }
    return Integer.MAX_VALUE;
  }

  private static Accelerator of(Stage.Acceleration kind, double relaxation) {
    return Accelerator.of(
        kind, new Stage.CouplingOptions(kind, kind, relaxation, 8, 100, List.of(), false, false));
  }

  @Test
  void quasiNewtonSolvesALinearMapInAFewSweepsAndThenRemembersIt() {
    Accelerator accelerator = of(Stage.Acceleration.IQN_ILS, 0.5);
    assertThat(sweeps(accelerator, false, 1)).isLessThanOrEqualTo(7);
    assertThat(sweeps(accelerator, true, 2)).isLessThanOrEqualTo(3);
  }

  @Test
  void relaxationConvergesOnlyIfItIsStrongEnoughAndAitkenFindsItsOwn() {
    assertThat(sweeps(of(Stage.Acceleration.CONSTANT, 1), false, 1)).isEqualTo(Integer.MAX_VALUE);
    assertThat(sweeps(of(Stage.Acceleration.AITKEN, 1), false, 1))
        .isLessThan(sweeps(of(Stage.Acceleration.CONSTANT, 0.3), false, 1));
  }

  @ParameterizedTest
  @EnumSource
  void constantDataBreaksNone(Stage.Acceleration kind) {
    Accelerator accelerator = of(kind, 0.5);
    accelerator.begin(false);
    for (int i = 0; i < 5; i++) {
      assertThat(accelerator.next(ONES, ONES, ONES)).isEqualTo(ONES);
    }
  }
}
