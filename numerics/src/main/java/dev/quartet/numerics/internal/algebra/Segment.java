package dev.quartet.numerics.internal.algebra;

import java.util.Arrays;
import java.util.List;

/**
 * The range of a vector of unknowns that belongs to one field. Norms are root mean squares within a
 * segment, so that no convergence test mixes units.
 *
 * @param subsystem the name of the field's subsystem; empty if messages need not mention it
 */
public record Segment(
    String field, String subsystem, int offset, int size, int components, Kind kind) {
  public Segment(String field, int offset, int size, int components, Kind kind) {
    this(field, "", offset, size, components, kind);
  }

  /** How the scale of a field is measured. */
  public enum Kind {
    /** Measured from its mean, so that an offset such as 300 K changes nothing. */
    POTENTIAL,
    /** Measured from zero, as for a velocity. */
    MAGNITUDE,
    /**
     * A Lagrange multiplier, such as pressure. It is measured from its mean, and the line search
     * ignores it.
     */
    REACTION,
    /** Not measured. It counts as converged when the other fields are. */
    AUXILIARY,
    /**
     * The logarithm of a positive quantity. It is measured from its mean, and its steps are
     * limited.
     */
    LOGARITHM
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

  /**
   * Returns weights that make all fields count equally in a norm. A field of zero scale gets weight
   * 0.
   */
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
