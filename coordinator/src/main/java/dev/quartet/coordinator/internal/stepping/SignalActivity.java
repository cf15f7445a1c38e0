package dev.quartet.coordinator.internal.stepping;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.subsystem.MovingSource;
import java.util.Map;

/**
 * Measures how far time-dependent data are from their base level, which is the value in their range
 * that is nearest to zero.
 */
final class SignalActivity {
  /** The points at which a moving source is followed: eight million values in a stage. */
  private static final int POINTS = 256;

  private SignalActivity() {}

  /** The sum over points of a source's cells. It rises when the source comes onto the mesh. */
  static double[] of(MovingSource source, double[] times, Map<Scalar, Double> parameters) {
    double[] sum = new double[times.length];
    source.histories(POINTS, times, parameters).forEach(history -> add(history, sum));
    return sum;
  }

  /**
   * Adds one function's distance from its base level to a sum. Values that are not finite add
   * nothing.
   */
  static void add(double[] signal, double[] sum) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : signal) {
      if (Double.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    double base = Math.max(low, Math.min(0, high));
    for (int i = 0; i < sum.length; i++) {
      sum[i] += Double.isFinite(signal[i]) ? Math.abs(signal[i] - base) : 0;
    }
  }
}
