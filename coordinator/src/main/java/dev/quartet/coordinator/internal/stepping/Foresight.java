package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Signals;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Keeps an adaptive step from striding over something that the data does between its ends. */
final class Foresight {
  /** Bounds on the share of a signal that a step may hide. Error control does the finer work. */
  private static final double LARGEST_SHARE = 0.05;

  private static final double SMALLEST_SHARE = 1e-3;

  /** Departures below this share of a value are rounding. */
  private static final double ROUNDING = 1e-12;

  private final double[] times;
  private final double[][] values;

  /** How far each signal may stray from the straight line across a step. */
  private final double[] leeway;

  /** The same times the step's length: a long, low pulse counts beside a short, high one. */
  private final double[] areaLeeway;

  Foresight(Signals signals, Interval start, double end, double tolerance) {
    times = new SwitchSearch(signals, start.end(), end, start.parameters()).samples();
    values = signals.at(times, start.parameters());
    double share = Math.max(Math.min(LARGEST_SHARE, Math.sqrt(tolerance)), SMALLEST_SHARE);
    leeway =
        Arrays.stream(values)
            .map(signal -> Arrays.stream(signal).filter(Double::isFinite).summaryStatistics())
            .mapToDouble(range -> share * (range.getMax() - range.getMin()))
            .toArray();
    areaLeeway = Arrays.stream(values).mapToDouble(signal -> share * area(signal)).toArray();
  }

  /** The integral of a signal's distance from its median. */
  private double area(double[] signal) {
    double[] sorted = signal.clone();
    Arrays.sort(sorted);
    double median = sorted[sorted.length / 2];
    return IntStream.range(1, times.length)
        .mapToDouble(
            i -> Math.abs((signal[i - 1] + signal[i]) / 2 - median) * (times[i] - times[i - 1]))
        .filter(Double::isFinite)
        .sum();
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
      double allowed =
          Math.min(leeway[k], areaLeeway[k] / (times[to] - times[from]))
              + ROUNDING * Math.abs(values[k][from]);
      for (int i = from + 1; i < to; i++) {
        if (leeway[k] > 0
            && Math.abs(values[k][i] - values[k][from] - slope * (times[i] - times[from]))
                > allowed) {
          return false;
        }
      }
    }
    return true;
  }
}
