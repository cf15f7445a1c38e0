package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import java.util.List;
import java.util.Locale;

/**
 * The largest change of any field in an iteration, relative to its scale and net of roundoff.
 *
 * @param field the label of the field that changed most
 */
public record RelativeChange(double relative, String field) {
  public static final RelativeChange NONE = new RelativeChange(0, "");

  /** The scale of a uniform field is this fraction of its total change in the solve. */
  private static final double UNIFORM_FLOOR = 1e-3;

  /** An iteration that stalls within this multiple of the roundoff level cannot improve further. */
  public static final double STALLED_NOISE = 1e4;

  /** The root mean square of a step in one field, and the field's scale after it. */
  public record FieldStep(double length, double scale) {
    /** Computes both in one pass, since memory bandwidth is the limit on a large mesh. */
    public static FieldStep of(Segment field, double[] start, double[] from, double[] step) {
      boolean centred = field.kind() != Segment.Kind.MAGNITUDE && field.size() > 0;
      double level = centred ? from[field.offset()] + step[field.offset()] : 0;
      double steps = 0;
      double sum = 0;
      double squares = 0;
      double moves = 0;
      for (int i = field.offset(), end = field.end(); i < end; i++) {
        double reached = from[i] + step[i];
        steps += step[i] * step[i];
        sum += reached - level;
        squares += (reached - level) * (reached - level);
        moves += (reached - start[i]) * (reached - start[i]);
      }
      int count = Math.max(1, field.size());
      double variance = Math.max(0, squares - (centred ? sum * sum / count : 0)) / count;
      return new FieldStep(
          Math.sqrt(steps / count),
          Math.max(Math.sqrt(variance), UNIFORM_FLOOR * Math.sqrt(moves / count)));
    }

    public double largest() {
      return Math.max(length, scale);
    }
  }

  /**
   * Measures a step.
   *
   * @param start the initial guess of the solve
   * @param from the iterate at which the step begins
   * @param noise for each segment, the change that counts as zero
   */
  public static RelativeChange of(
      List<Segment> segments, double[] start, double[] from, double[] step, double[] noise) {
    RelativeChange largest = NONE;
    for (int i = 0; i < segments.size(); i++) {
      Segment segment = segments.get(i);
      FieldStep stride = FieldStep.of(segment, start, from, step);
      // Against a scale or a roundoff that has overflowed, any step would count as none.
      double excess =
          Double.isFinite(stride.scale + noise[i]) ? stride.length - noise[i] : Double.NaN;
      if (segment.kind() != Segment.Kind.AUXILIARY && !(excess <= 0)) {
        double relative = excess / stride.scale;
        if (!(relative <= largest.relative)) {
          largest =
              new RelativeChange(
                  Double.isNaN(relative) ? Double.POSITIVE_INFINITY : relative, segment.label());
        }
      }
    }
    return largest;
  }

  public String describe() {
    return String.format(
        Locale.ROOT, "%s was still changing by %.1e of its scale", field, relative);
  }
}
