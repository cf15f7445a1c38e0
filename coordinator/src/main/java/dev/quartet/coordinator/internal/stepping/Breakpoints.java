package dev.quartet.coordinator.internal.stepping;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The times at which the data or their slopes are discontinuous. Steps end exactly at these times,
 * and the integrator restarts after a jump.
 *
 * <p>A fixed step is shortened to end at a change of slope only if that is a peak, or the end of a
 * ramp shorter than the step. Stepping over any other change of slope causes an error of second
 * order, like the error of the step itself.
 */
final class Breakpoints {
  /**
   * Thresholds on the sharpness of a kink: its change of slope times the step, over the variation
   * within a step on either side. That is at most 1 at the start of a long ramp, and at most 2 at a
   * peak between two long ramps.
   */
  private static final double KINK_SHARPNESS = 1.01;

  private static final double STEEP_RAMP_SHARPNESS = 2.02;

  /**
   * A switch is a time at which an expression changes branch. It is a jump if the change across it
   * exceeds this multiple of the changes just before and after it.
   */
  private static final double JUMP = 10;

  /** Differences below this share of a value are roundoff. */
  private static final double ROUNDING = 1e-12;

  /** Slopes are measured over at most this share of a step. */
  private static final double SLOPE_SPAN = 1e-3;

  private enum Kind {
    SMOOTH,
    KINK,
    STEEP_RAMP,
    JUMP
  }

  private final SwitchSearch search;
  private final NavigableMap<Double, Kind> kinds = new TreeMap<>();
  private final NavigableSet<Double> restarts = new TreeSet<>();
  private final NavigableMap<Double, Double> jumpMargins = new TreeMap<>();

  /** {@code fixedStep} is empty if steps adapt. */
  Breakpoints(TimeFunctions timeFunctions, Interval stage, OptionalDouble fixedStep) {
    Map<Scalar, Double> parameters = stage.parameters();
    search = new SwitchSearch(timeFunctions, stage.start(), stage.end(), parameters);
    double[] times = search.switches();
    double step = fixedStep.orElse(stage.duration());

    double[] probes =
        IntStream.range(0, times.length)
            .mapToObj(i -> probes(times, i, step))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    for (double[] signal : timeFunctions.at(probes, parameters)) {
      for (int i = 0; i < times.length; i++) {
        Kind kind = classify(times, i, signal, fixedStep.isPresent(), step);
        kinds.merge(times[i], kind, (a, b) -> a.compareTo(b) > 0 ? a : b);
      }
    }
    kinds.values().removeIf(kind -> kind == Kind.SMOOTH);
    restarts.add(stage.start());
    kinds.forEach(
        (time, kind) -> {
          if (kind == Kind.JUMP || kind == Kind.STEEP_RAMP) {
            restarts.add(time);
          }
          if (kind == Kind.JUMP) {
            jumpMargins.put(time, search.margin(time));
          }
        });
  }

  DoubleStream times() {
    return kinds.keySet().stream().mapToDouble(time -> time);
  }

  /** Ascending times that resolve all time-dependent data. */
  double[] samples() {
    return search.samples();
  }

  boolean isComplete() {
    return search.isComplete();
  }

  /** Whether the data jump at the end of a step, so that the integrator must restart. */
  boolean requireRestart(Interval step) {
    return !restarts.subSet(step.start(), false, step.end(), true).isEmpty();
  }

  /** The time since the data last jumped, or since the stage began. */
  double sinceRestart(double time) {
    return time - requireNonNull(restarts.floor(time));
  }

  /**
   * The same step, with its ends moved by a roundoff error away from any jump. The data are then
   * evaluated on the step's side of the jump, whether the case says t > 5 or t >= 5.
   */
  Interval interior(Interval step) {
    double from = step.start();
    double to = step.end();
    Map.Entry<Double, Double> before = jumpMargins.floorEntry(from);
    Map.Entry<Double, Double> after = jumpMargins.higherEntry(from);
    from = before == null ? from : Math.max(from, before.getKey() + before.getValue());
    to = after == null ? to : Math.min(to, after.getKey() - after.getValue());
    return from < to ? step.between(from, to, step.duration(), step.rule()) : step;
  }

  /** The time itself, or just after it if it is a breakpoint. */
  double justAfter(double time) {
    return kinds.containsKey(time) ? time + search.margin(time) : time;
  }

  /** The duration from the given time until just before the next breakpoint. */
  double room(double time) {
    Double next = kinds.higherKey(time);
    return next == null ? Double.POSITIVE_INFINITY : next - search.margin(next) - time;
  }

  /** Where a signal is evaluated around each switch. */
  private enum Probe {
    STEP_BEFORE,
    SLOPE_BEFORE,
    BESIDE_BEFORE,
    JUST_BEFORE,
    JUST_AFTER,
    BESIDE_AFTER,
    SLOPE_AFTER,
    STEP_AFTER;

    private static final int COUNT = values().length;

    @SuppressWarnings("EnumOrdinal") // The probes are evaluated in this order.
    double of(double[] signal, int index) {
      return signal[COUNT * index + ordinal()];
    }
  }

  private double[] probes(double[] times, int index, double step) {
    double time = times[index];
    double margin = search.margin(time);
    double span = slopeSpan(times, index, step);
    return DoubleStream.of(-step, -span, -3 * margin, -margin, margin, 3 * margin, span, step)
        .map(offset -> time + offset)
        .toArray();
  }

  private static double slopeSpan(double[] times, int index, double step) {
    double before = index == 0 ? step : times[index] - times[index - 1];
    double after = index + 1 == times.length ? step : times[index + 1] - times[index];
    return Math.min(SLOPE_SPAN * step, Math.min(before, after) / 2);
  }

  private static Kind classify(
      double[] times, int index, double[] signal, boolean fixed, double step) {
    double before = Probe.JUST_BEFORE.of(signal, index);
    double after = Probe.JUST_AFTER.of(signal, index);
    double rounding = ROUNDING * Math.max(Math.abs(before), Math.abs(after));
    double beside =
        Math.abs(Probe.BESIDE_BEFORE.of(signal, index) - before)
            + Math.abs(Probe.BESIDE_AFTER.of(signal, index) - after);
    if (Math.abs(after - before) > JUMP * beside + rounding) {
      return Kind.JUMP;
    }
    double bend =
        Math.abs(
            Probe.SLOPE_BEFORE.of(signal, index)
                - before
                + Probe.SLOPE_AFTER.of(signal, index)
                - after);
    if (!(bend > beside + rounding)) {
      return Kind.SMOOTH;
    } else if (!fixed) {
      return Kind.KINK;
    }
    double sharpness =
        bend * step / slopeSpan(times, index, step) / variation(times, index, signal, step);
    if (sharpness > STEEP_RAMP_SHARPNESS) {
      return Kind.STEEP_RAMP;
    }
    return sharpness > KINK_SHARPNESS ? Kind.KINK : Kind.SMOOTH;
  }

  /**
   * The largest deviation of a signal from its value at a switch, within one step before or after
   * it.
   */
  private static double variation(double[] times, int index, double[] signal, double step) {
    double value = Probe.JUST_AFTER.of(signal, index);
    double furthest = 0;
    for (int way : new int[] {-1, 1}) {
      double far = (way < 0 ? Probe.STEP_BEFORE : Probe.STEP_AFTER).of(signal, index);
      furthest = Double.isFinite(far) ? Math.max(furthest, Math.abs(far - value)) : furthest;
      for (int other = index + way;
          other >= 0 && other < times.length && Math.abs(times[other] - times[index]) < step;
          other += way) {
        furthest = Math.max(furthest, Math.abs(Probe.JUST_AFTER.of(signal, other) - value));
      }
    }
    return furthest;
  }
}
