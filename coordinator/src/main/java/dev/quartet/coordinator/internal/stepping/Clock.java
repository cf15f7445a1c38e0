package dev.quartet.coordinator.internal.stepping;

import java.math.BigDecimal;
import java.util.OptionalDouble;

/** All arithmetic on time: steps land on the end exactly, and none is a sliver left by rounding. */
final class Clock {
  /** A step stretches by up to this share rather than leave the rest to another. */
  private static final double STRETCH = 1e-6;

  private final double start;
  private final double end;
  private final OptionalDouble grid;
  private double time;

  /**
   * With a grid, every multiple of it after the start is landed on, however short the steps are.
   */
  Clock(double start, double end, OptionalDouble grid) {
    this.start = start;
    this.end = end;
    this.grid = grid;
    time = start;
  }

  double time() {
    return time;
  }

  boolean isDone() {
    return time == end;
  }

  double shareDone() {
    return (time - start) / (end - start);
  }

  /** The shortest step that floating point can still tell from the next shorter. */
  double resolution() {
    return Math.max(1e-14 * (end - start), 1024 * Math.ulp(time));
  }

  /** Where a step of at most about some length should end. */
  double next(double length) {
    double landmark = landmark();
    double remaining = landmark - time;
    if (remaining <= length * (1 + STRETCH) + 4 * Math.ulp(landmark)) {
      return landmark;
    }
    return time + Math.min(length, remaining / 2);
  }

  /** The same within a limit, which is not stretched by more than rounding. */
  double next(double length, double limit) {
    double free = next(length);
    double parts = Math.ceil((free - time) / limit - 1e-12);
    return parts <= 1 ? free : time + (free - time) / parts;
  }

  void moveTo(double later) {
    time = later;
  }

  private double landmark() {
    if (grid.isEmpty()) {
      return end;
    }
    double step = grid.getAsDouble();
    double point = multipleAfter(start, step, time);
    return point >= end - STRETCH * step ? end : point;
  }

  /** In decimal, so that the third step of 0.1 ends at 0.3. */
  private static double multipleAfter(double origin, double step, double after) {
    for (long count = (long) ((after - origin) / step); ; count++) {
      double point =
          BigDecimal.valueOf(step)
              .multiply(BigDecimal.valueOf(count))
              .add(BigDecimal.valueOf(origin))
              .doubleValue();
      if (point > after) {
        return point;
      }
    }
  }
}
