package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Scans the time-dependent data in advance, and shortens an adaptive step that would pass over a
 * pulse in them.
 */
final class InputScan {
  /**
   * Bounds on the share of a function's range that a step may miss. Error control resolves the
   * rest.
   */
  private static final double LARGEST_SHARE = 0.05;

  private static final double SMALLEST_SHARE = 1e-3;

  /** Differences below this share of a value are roundoff. */
  private static final double ROUNDING = 1e-12;

  private final double[] times;
  private final double[][] values;

  /** How far each function may be from the straight line across a step. */
  private final double[] allowedDistance;

  /**
   * The limit on that distance times the step length, so that a long, low pulse is found beside a
   * short, high one.
   */
  private final double[] allowedArea;

  private InputScan(
      double[] times, double[][] values, ToDoubleFunction<double[]> base, double tolerance) {
    this.times = times;
    this.values = values;
    double share = Math.max(Math.min(LARGEST_SHARE, Math.sqrt(tolerance)), SMALLEST_SHARE);
    allowedDistance = new double[values.length];
    allowedArea = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      double level = base.applyAsDouble(values[k]);
      DoubleSummaryStatistics range =
          DoubleStream.concat(Arrays.stream(values[k]), DoubleStream.of(level))
              .filter(Double::isFinite)
              .summaryStatistics();
      allowedDistance[k] = share * (range.getMax() - range.getMin());
      allowedArea[k] = share * area(values[k], level);
    }
  }

  /**
   * One scan for the data that depend on time alone, and one for moving sources. Those are measured
   * from zero, so that their ripple as they pass the Gauss points is ignored.
   */
  static List<InputScan> of(
      TimeFunctions timeFunctions, Interval start, double end, double tolerance) {
    double[] samples =
        new SwitchSearch(timeFunctions, start.end(), end, start.parameters()).samples();
    double[] even = SwitchSearch.evenTimes(start.end(), end);
    double[][] activities =
        timeFunctions.moving().stream()
            .map(source -> SignalActivity.of(source, even, start.parameters()))
            .toArray(double[][]::new);
    InputScan ofTime =
        new InputScan(
            samples, timeFunctions.at(samples, start.parameters()), InputScan::median, tolerance);
    return List.of(ofTime, new InputScan(even, activities, activity -> 0, tolerance));
  }

  private static double median(double[] signal) {
    double[] sorted = signal.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  /** The integral of a signal's distance from a level. */
  private double area(double[] signal, double level) {
    return IntStream.range(1, times.length)
        .mapToDouble(
            i -> Math.abs((signal[i - 1] + signal[i]) / 2 - level) * (times[i] - times[i - 1]))
        .filter(Double::isFinite)
        .sum();
  }

  /** Returns the wanted step length, or a shorter one that misses nothing. */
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
    // Crossing one more sample is better than a very short step to the next.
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
          Math.min(allowedDistance[k], allowedArea[k] / (times[to] - times[from]))
              + ROUNDING * Math.abs(values[k][from]);
      for (int i = from + 1; i < to; i++) {
        if (allowedDistance[k] > 0
            && Math.abs(values[k][i] - values[k][from] - slope * (times[i] - times[from]))
                > allowed) {
          return false;
        }
      }
    }
    return true;
  }
}
