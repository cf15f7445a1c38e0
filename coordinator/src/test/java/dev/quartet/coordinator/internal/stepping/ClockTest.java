package dev.quartet.coordinator.internal.stepping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.setup.OutputPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ClockTest {
  @Property(tries = 100, seed = "10")
  void roundingNeverAddsAStep(
      @ForAll @IntRange(min = 1, max = 700) int count,
      @ForAll @IntRange(min = 1, max = 999) int divisor,
      @ForAll @IntRange(max = 1000) int start) {
    double step = 1.0 / divisor;
    Clock clock = new Clock(start, start + count * step, OptionalDouble.of(step), OutputPlan.NONE);
    int steps = 0;
    for (; !clock.isDone(); steps++) {
      clock.moveTo(clock.next(step));
    }
    assertThat(steps).isEqualTo(count);
  }

  @Test
  void shortenedStepsReturnToTheGrid() {
    Clock clock = new Clock(0, 1, OptionalDouble.of(0.1), OutputPlan.NONE);
    List<Double> times = new ArrayList<>();
    while (!clock.isDone()) {
      clock.moveTo(clock.next(0.033));
      times.add(clock.time());
    }
    assertThat(times).contains(0.1, 0.3, 0.7, 1.0);
  }
}
