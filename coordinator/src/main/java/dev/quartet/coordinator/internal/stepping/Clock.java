package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.setup.OutputPlan;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.OptionalDouble;

/**
 * Chooses where steps end. They land exactly on output times, events and the end, and roundoff
 * never leaves a tiny last step.
 */
final class Clock {
  /** A step is lengthened by up to this share if that saves another step. */
  private static final double STRETCH = 1e-6;

  private final double start;
  private final double end;
  private final OptionalDouble grid;
  private final OutputPlan output;
  private final double[] events;
  private double time;

  /**
   * With a {@code grid}, a step ends at each multiple of it after the start, however short the
   * steps are.
   */
  Clock(double start, double end, OptionalDouble grid, OutputPlan output, double... events) {
    this.events = events.clone();
    this.output = output;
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

  /** The shortest step that floating point can resolve at the present time. */
  double resolution() {
    return Math.max(1e-14 * (end - start), 1024 * Math.ulp(time));
  }

  /** The end of the next step, which should have about this length. */
  double next(double length) {
    double landmark = nextMandatoryTime();
    double remaining = landmark - time;
    if (remaining <= length * (1 + STRETCH) + 4 * Math.ulp(landmark)) {
      return landmark;
    }
    return time + Math.min(length, remaining / 2);
  }

  /** Like {@link #next(double)}, with a strict limit on the length. */
  double next(double length, double limit) {
    double free = next(length);
    double parts = Math.ceil((free - time) / limit - 1e-12);
    return parts <= 1 ? free : time + (free - time) / parts;
  }

  void moveTo(double later) {
    time = later;
  }

  /** Whether fields are to be written at the present time. */
  boolean isAtOutput() {
    return outputAfter(time - slack()) <= time + slack();
  }

  /**
   * The next time that a step must end at. Among times that differ only by roundoff, the stage's
   * end wins, then an event, then an output time.
   */
  private double nextMandatoryTime() {
    double due = outputAfter(time + slack());
    double point = grid.isEmpty() ? end : multipleAfter(start, grid.getAsDouble(), time + slack());
    int next = Arrays.binarySearch(events, time + 1e-12 * time);
    next = next >= 0 ? next + 1 : -next - 1;
    double usual = due <= point + slack() ? due : point;
    double first = next < events.length && events[next] <= usual + slack() ? events[next] : usual;
    return first >= end - slack() ? end : first;
  }

  private double slack() {
    return Math.max(
        4 * Math.ulp(end),
        STRETCH * Math.min(grid.orElse(1e-6 * (end - start)), output.interval().orElse(end)));
  }

  private double outputAfter(double after) {
    int found = Collections.binarySearch(output.times(), after);
    int next = found >= 0 ? found + 1 : -found - 1;
    double listed =
        next < output.times().size() ? output.times().get(next) : Double.POSITIVE_INFINITY;
    return output.interval().isEmpty()
        ? listed
        : Math.min(listed, multipleAfter(0, output.interval().getAsDouble(), after));
  }

  /** Computed in decimal, so that the third step of 0.1 ends at 0.3. */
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
