package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import java.util.Arrays;
import java.util.List;

/** The lengths by which a line search compares one Newton step with the corrections after it. */
final class MeritFunction {
  private final List<Segment> segments;
  private final double[] noise;
  private final double[] from;
  private final double[] step;

  /** Zero for a field that is not to steer the search. */
  private final double[] scales;

  /** {@code start} is where the solve began, and {@code from} where the step does. */
  MeritFunction(
      List<Segment> segments, double[] noise, double[] start, double[] from, double[] step) {
    this.segments = segments;
    this.noise = noise;
    this.from = from;
    this.step = step;
    scales = new double[segments.size()];
    for (int i = 0; i < scales.length; i++) {
      Segment segment = segments.get(i);
      double scale =
          Math.max(
              segment.spread(from), RelativeChange.Stride.of(segment, start, from, step).largest());
      boolean steers =
          segment.kind() == Segment.Kind.POTENTIAL || segment.kind() == Segment.Kind.MAGNITUDE;
      scales[i] = steers && scale > RelativeChange.STALLED_NOISE * noise[i] ? scale : 0;
    }
  }

  double length(double[] change) {
    return length(change, scales);
  }

  double[] weights() {
    return Segment.weights(segments, scales);
  }

  /**
   * Leaves out a uniform field that only the square of the step has woken, as the heat of a current
   * does: against its own step, which is rounding, any length would be too long.
   */
  double contraction(double[] next) {
    double[] awake = scales.clone();
    Arrays.setAll(
        awake,
        i ->
            segments.get(i).spread(from) == 0 && scales[i] < 1e-8 * segments.get(i).rms(next)
                ? 0
                : scales[i]);
    double[] judges = length(step, awake) > 0 ? awake : scales;
    return length(next, judges) / length(step, judges);
  }

  /**
   * A velocity that starts from rest, or a field that stays uniform, has no scale but its own step,
   * which may be next to nothing. It gets no say if the fields that drive it are all but settled.
   */
  boolean settlesAllWithAScale(double[] next) {
    double[] others = scales.clone();
    Arrays.setAll(
        others,
        i -> {
          Segment segment = segments.get(i);
          boolean none =
              segment.kind() == Segment.Kind.MAGNITUDE
                  ? segment.rms(from) == 0
                  : segment.spread(from) + segment.spread(next) < 0.1 * segment.rms(next);
          return none ? 0 : scales[i];
        });
    return length(next, others) < 0.1 * length(step, others);
  }

  private double length(double[] change, double[] against) {
    double sum = 0;
    for (int i = 0; i < against.length; i++) {
      if (against[i] > 0) {
        double relative = Math.max(0, segments.get(i).rms(change) - noise[i]) / against[i];
        sum += relative * relative;
      }
    }
    return Math.sqrt(sum);
  }
}
