package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The step control of {@link PseudoTransient}. The Courant number grows while the steps are small,
 * so the iteration becomes Newton's.
 */
final class CourantControl {
  /** The Courant number from rest, and after a Newton step has proved too long. */
  private static final double FIRST = 3;

  /** From this Courant number on, the pseudo-time term is left out. */
  private static final double NEWTON = 1e5;

  private static final double SMALLEST = 1e-3;

  /** No logarithm changes by more than this in a step. */
  private static final double LONGEST_LOG_STEP = 1.5;

  /** The size of a step that the control aims at; see {@link #size}. */
  private static final double TARGET = 0.6;

  /** A step of this many times the target is not taken. */
  private static final double REJECTED = 3;

  /**
   * The largest Courant number after a step of the target size. A larger one brings the matrix near
   * to Newton's, which suits only small steps.
   */
  private static final double AT_TARGET = 100;

  private static final double GREATEST_GROWTH = 3;

  /** After this many steps without a new smallest one, the iteration is taken to be cycling. */
  private static final int PATIENCE = 6;

  private final List<Segment> segments;
  private double courant;
  private double smallestSize = Double.POSITIVE_INFINITY;
  private int sinceSmallest;

  CourantControl(List<Segment> segments, double[] start) {
    this.segments = segments;
    courant = isAtRest(start) ? FIRST : NEWTON;
  }

  private boolean isAtRest(double[] state) {
    return segments.stream()
        .anyMatch(
            field ->
                field.kind() == Segment.Kind.MAGNITUDE
                    && field.components() > 1
                    && field.rms(state) == 0);
  }

  double courant() {
    return isNewton() ? Double.POSITIVE_INFINITY : courant;
  }

  boolean isNewton() {
    return courant >= NEWTON;
  }

  boolean hasStalled() {
    return courant < SMALLEST;
  }

  /** To be called after a step that could not be solved for or evaluated. */
  void shorten() {
    courant = Math.min(courant / 5, Math.sqrt(courant * FIRST));
  }

  /** Adjusts the Courant number. Returns the step to take, or empty if it is too long. */
  Optional<double[]> limited(double[] from, double[] step) {
    if (isAtRest(from) && !isAtRest(step)) {
      // The linearisation at rest says nothing about the turbulence of the flow that starts.
      double[] start = step.clone();
      segments.stream()
          .filter(field -> field.kind() == Segment.Kind.LOGARITHM)
          .forEach(field -> Arrays.fill(start, field.offset(), field.end(), 0));
      courant = Math.min(courant, FIRST);
      return Optional.of(start);
    }
    double size = size(from, step);
    if (!(size <= REJECTED * TARGET)) {
      shorten();
      return Optional.empty();
    }
    boolean wasNewton = isNewton();
    courant =
        Math.min(
            NEWTON,
            courant
                * Math.max(
                    0.3, Math.min(size < 0.03 * TARGET ? 10 : GREATEST_GROWTH, TARGET / size)));
    courant = Math.min(courant, AT_TARGET * Math.pow(TARGET / size, 2));
    if (wasNewton) {
      sinceSmallest = size < 0.8 * smallestSize ? 0 : sinceSmallest + 1;
      smallestSize = Math.min(smallestSize, size);
    }
    double[] taken = sinceSmallest >= 2 ? Vectors.times(0.5, step) : step.clone();
    if (sinceSmallest >= PATIENCE) {
      shorten();
      sinceSmallest = 0;
      smallestSize = Double.POSITIVE_INFINITY;
    }
    for (Segment field : segments) {
      for (int i = field.offset(); i < field.end() && field.kind() == Segment.Kind.LOGARITHM; i++) {
        taken[i] = LONGEST_LOG_STEP * Math.tanh(taken[i] / LONGEST_LOG_STEP);
      }
    }
    return Optional.of(taken);
  }

  /** The largest root mean square change of a logarithm, or relative change of a vector field. */
  private double size(double[] from, double[] step) {
    double largest = 0;
    for (Segment field : segments) {
      if (field.kind() == Segment.Kind.LOGARITHM) {
        largest = Math.max(largest, field.rms(step));
      } else if (field.kind() == Segment.Kind.MAGNITUDE
          && field.components() > 1
          && field.rms(from) > 0) {
        largest = Math.max(largest, field.rms(step) / field.rms(from));
      }
    }
    return largest;
  }
}
