package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Signals;
import java.util.Arrays;

/** Keeps an adaptive step from striding over something that the data does between its ends. */
final class Foresight {
  private final double[] times;
  private final double[][] values;

  /** How far each signal may stray from the straight line across a step. */
  private final double[] leeway;

  Foresight(Signals signals, Interval start, double end, double tolerance) {
    times = signals.times(start.end(), end);
    values = signals.at(times, start.parameters());
    leeway =
        Arrays.stream(values)
            .map(signal -> Arrays.stream(signal).filter(Double::isFinite).summaryStatistics())
            .mapToDouble(
                range ->
                    Math.max(Math.min(0.05, Math.sqrt(tolerance)), 1e-3)
                        * (range.getMax() - range.getMin()))
            .toArray();
  }

  /** The wanted length, or less, so that a step from some time hides nothing. */
  double limit(double time, double wanted) {
    int first = sampleAtOrBefore(time);
    int furthest = sampleAtOrBefore(time + wanted);
    if (furthest <= first + 1 || isStraight(first, furthest)) {
      return wanted;
    }
    int good = first + 1;
    for (int bad = furthest; bad - good > 1; ) {
      int middle = (good + bad) >>> 1;
      if (isStraight(first, middle)) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    // Rather cross one more sample than take a sliver of a step up to the next.
    return Math.max(times[good] - time, (times[first + 2] - time) / 2);
  }

  private int sampleAtOrBefore(double time) {
    int found = Arrays.binarySearch(times, time);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  private boolean isStraight(int from, int to) {
    for (int k = 0; k < values.length; k++) {
      double slope = (values[k][to] - values[k][from]) / (times[to] - times[from]);
      for (int i = from + 1; i < to; i++) {
        if (leeway[k] > 0
            && Math.abs(values[k][i] - values[k][from] - slope * (times[i] - times[from]))
                > leeway[k]) {
          return false;
        }
      }
    }
    return true;
  }
}
