package dev.quartet.numerics.internal.solve;

import java.util.List;
import java.util.Locale;

/**
 * The largest change of any field in an iteration, relative to its scale and net of roundoff.
 *
 * @param field the label of the field that changed most
 */
public record Change(double relative, String field) {
  public static final Change NONE = new Change(0, "");

  /** A uniform field is measured against this share of how far the solve has moved it. */
  private static final double UNIFORM_FLOOR = 1e-3;

  /** An iteration that has stopped improving this near the noise can do no better. */
  public static final double STALLED_NOISE = 1e4;

  /**
   * Measures a step.
   *
   * @param start where the solve began
   * @param reached where the step leads
   * @param noise the change of each segment that counts as none
   */
  public static Change of(
      List<Segment> segments, double[] start, double[] reached, double[] step, double[] noise) {
    Change largest = NONE;
    for (int i = 0; i < segments.size(); i++) {
      Segment segment = segments.get(i);
      double excess = segment.rms(step) - noise[i];
      if (segment.kind() != Segment.Kind.AUXILIARY && !(excess <= 0)) {
        double relative = excess / scale(segment, start, reached);
        if (!(relative <= largest.relative)) {
          largest =
              new Change(
                  Double.isNaN(relative) ? Double.POSITIVE_INFINITY : relative, segment.label());
        }
      }
    }
    return largest;
  }

  public static double scale(Segment segment, double[] start, double[] reached) {
    return Math.max(segment.spread(reached), UNIFORM_FLOOR * segment.distance(start, reached));
  }

  public String describe() {
    return String.format(
        Locale.ROOT, "%s was still changing by %.1e of its scale", field, relative);
  }
}
