package dev.quartet.numerics.internal.algebra;

import java.util.Arrays;
import java.util.List;

/**
 * One field's stretch of a vector of unknowns. Sizes are root mean squares within a segment, so
 * that no test mixes units.
 *
 * @param subsystem that has the field; empty if that need not be said
 */
public record Segment(
    String field, String subsystem, int offset, int size, int components, Kind kind) {
  public Segment(String field, int offset, int size, int components, Kind kind) {
    this(field, "", offset, size, components, kind);
  }

  /** What the scale of a field is measured from. */
  public enum Kind {
    /** Its mean: an offset such as 300 K changes nothing. */
    POTENTIAL,
    /** Zero, as for a velocity. */
    MAGNITUDE,
    /** Its mean; it only enforces a constraint, as pressure does, so it steers no line search. */
    REACTION,
    /** Nothing: it is bookkeeping, and converged when the rest is. */
    AUXILIARY
  }

  /** How messages and checkpoints name the field. */
  public String label() {
    return subsystem.isEmpty() ? field : field + " in " + subsystem;
  }

  public int end() {
    return offset + size;
  }

  public Segment movedTo(int newOffset) {
    return new Segment(field, subsystem, newOffset, size, components, kind);
  }

  public double rms(double[] vector) {
    return rmsAbout(vector, 0);
  }

  /** The field's scale, which is zero if it is uniform. */
  public double spread(double[] vector) {
    if (kind == Kind.MAGNITUDE || size == 0) {
      return rms(vector);
    }
    double sum = 0;
    for (int i = offset; i < offset + size; i++) {
      sum += vector[i] - vector[offset];
    }
    return rmsAbout(vector, vector[offset] + sum / size);
  }

  public double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = offset; i < offset + size; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum / Math.max(1, size));
  }

  /** Gives each field the same say in a norm, whatever its size; none if its scale is zero. */
  public static double[] weights(List<Segment> segments, double[] scales) {
    double[] weights = new double[segments.stream().mapToInt(Segment::size).sum()];
    for (int i = 0; i < scales.length; i++) {
      Segment field = segments.get(i);
      Arrays.fill(
          weights,
          field.offset,
          field.end(),
          scales[i] > 0 ? 1 / (scales[i] * Math.sqrt(field.size)) : 0);
    }
    return weights;
  }

  /** The segment that holds an index. */
  public static Segment containing(int index, List<Segment> segments) {
    return segments.stream()
        .filter(s -> index >= s.offset && index < s.end())
        .findFirst()
        .orElseThrow();
  }

  private double rmsAbout(double[] vector, double level) {
    double sum = 0;
    for (int i = offset; i < offset + size; i++) {
      sum += (vector[i] - level) * (vector[i] - level);
    }
    return Math.sqrt(sum / Math.max(1, size));
  }
}
