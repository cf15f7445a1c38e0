package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import java.util.Arrays;
import java.util.List;

/**
 * The scaled norm in which the line search compares a Newton step with the corrections after it.
 */
final class MeritFunction {
  private final List<Segment> segments;
  private final double[] noise;
  private final double[] from;
  private final double[] step;

  /** The scale of each field; zero for one that the line search ignores. */
  private final double[] scales;

  /** {@code start} is the initial guess of the solve, and {@code from} is the current iterate. */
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
              segment.spread(from),
              RelativeChange.FieldStep.of(segment, start, from, step).largest());
      boolean counts =
          segment.kind() != Segment.Kind.REACTION && segment.kind() != Segment.Kind.AUXILIARY;
      scales[i] = counts && scale > RelativeChange.STALLED_NOISE * noise[i] ? scale : 0;
    }
  }

  double length(double[] change) {
    return length(change, scales);
  }

  double[] weights() {
    return Segment.weights(segments, scales);
  }

  /**
   * The length of the next correction over that of the step. It ignores a uniform field that
   * responds only to second order, such as a temperature under Joule heating, because that field's
   * step is only roundoff.
   */
  double contraction(double[] next) {
    double[] responding = scales.clone();
    Arrays.setAll(
        responding,
        i ->
            segments.get(i).spread(from) == 0 && scales[i] < 1e-8 * segments.get(i).rms(next)
                ? 0
                : scales[i]);
    double[] used = length(step, responding) > 0 ? responding : scales;
    return length(next, used) / length(step, used);
  }

  /**
   * Whether all fields that have a scale contract tenfold. A velocity that starts from rest, or a
   * field that stays uniform, has no scale except its own step, which may be tiny. Such fields are
   * ignored.
   */
  boolean scaledFieldsContract(double[] next) {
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
