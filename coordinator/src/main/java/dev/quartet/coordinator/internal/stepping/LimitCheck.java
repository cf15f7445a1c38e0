package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.setup.StepLimits;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Signals;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.numerics.internal.solve.Roundoff;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds a transient stage's fields against its {@link StepLimits}. */
final class LimitCheck {
  private final Network network;
  private final StepLimits limits;
  private final Signals signals;
  private final Solution solution;

  /** When the signals are sampled; found when first needed. */
  private double[] times = {};

  /** The signals, and the activity of the moving sources, at those times. */
  private List<double[]> samples = List.of();

  /** The solution is the stage's own, as it changes. */
  LimitCheck(Network network, StepLimits limits, Signals signals, Solution solution) {
    this.solution = solution;
    this.network = network;
    this.limits = limits;
    this.signals = signals;
  }

  /** The largest change in a step, as a multiple of what is allowed. */
  double excess(double[] before, double[] after) {
    return limits.changes().stream()
        .mapToDouble(
            bound ->
                places(bound).mapToDouble(i -> Math.abs(after[i] - before[i])).max().orElse(0)
                    / bound.value())
        .max()
        .orElse(0);
  }

  /**
   * The key that ends the stage after some steps, if one does. {@code rest} is what is left of it.
   */
  Optional<String> stop(March march, Interval rest) {
    if (march.steps() == 0) {
      return Optional.empty();
    }
    Optional<String> bound = passedBound(march);
    if (bound.isPresent()) {
      return bound;
    } else if (limits.steadiness().isPresent()
        && isSteady(march, limits.steadiness().getAsDouble())
        && isQuiet(rest, march.start())) {
      return Optional.of("until_steady");
    }
    return limits.steps().stream()
        .filter(most -> march.steps() >= most)
        .mapToObj(most -> "max_steps")
        .findFirst();
  }

  /** Whether a field has passed a bound that ends the whole run. */
  boolean endsRun(March march) {
    return limits.reach() == StepLimits.Reach.RUN
        && march.steps() > 0
        && passedBound(march).isPresent();
  }

  private Optional<String> passedBound(March march) {
    Doubles values = march.history().get(0).values();
    if (limits.ceilings().stream()
        .anyMatch(bound -> places(bound).anyMatch(i -> values.get(i) > bound.value()))) {
      return Optional.of("stop_above");
    }
    return limits.floors().stream()
            .anyMatch(bound -> places(bound).anyMatch(i -> values.get(i) < bound.value()))
        ? Optional.of("stop_below")
        : Optional.empty();
  }

  private IntStream places(StepLimits.Bound bound) {
    return network.stations().stream()
        .flatMapToInt(
            station ->
                station
                    .blueprint()
                    .segmentsOf(bound.field())
                    .flatMapToInt(
                        field ->
                            IntStream.range(
                                station.offset() + field.offset(),
                                station.offset() + field.end())));
  }

  /** Over two steps, so that the turn of a swing does not pass for rest. */
  private boolean isSteady(March march, double tolerance) {
    List<March.Point> points = march.history();
    if (points.size() < 3 || march.steps() < 3) {
      return false;
    }

    double[] now = points.get(0).values().toArray();
    double elapsed = points.get(0).time() - march.start();
    for (int i = 0; i < 2; i++) {
      double[] later = points.get(i).values().toArray();
      double[] earlier = points.get(i + 1).values().toArray();
      double stretch = elapsed / (points.get(i).time() - points.get(i + 1).time());
      for (Segment field : network.evolving()) {
        double change =
            field.distance(later, earlier)
                - 100
                    * Math.max(
                        Roundoff.of(field, now),
                        solution.noise()[network.segments().indexOf(field)]);
        if (change * stretch
            > tolerance
                * Math.max(
                    field.spread(now), march.scales().travels().getOrDefault(field.label(), 0.0))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Whether the data has nothing more in store: no event, and no change in what depends on time.
   */
  private boolean isQuiet(Interval rest, double start) {
    boolean events =
        network.eventTimes().anyMatch(time -> time >= rest.start() && time < rest.end());
    if (times.length == 0) {
      times = new SwitchSearch(signals, start, rest.end(), rest.parameters()).samples();
      samples =
          Stream.concat(
                  Arrays.stream(signals.at(times, rest.parameters())),
                  signals.moving().stream()
                      .map(source -> Activity.of(source, times, rest.parameters())))
              .toList();
    }
    double tolerance = limits.steadiness().orElseThrow();
    return !events
        && samples.stream()
            .allMatch(
                signal ->
                    range(Arrays.stream(signal)) * tolerance
                        >= range(
                            IntStream.range(0, times.length)
                                .filter(i -> times[i] >= rest.start())
                                .mapToDouble(i -> signal[i])));
  }

  private static double range(DoubleStream values) {
    DoubleSummaryStatistics all = values.filter(Double::isFinite).summaryStatistics();
    return all.getCount() == 0 ? 0 : all.getMax() - all.getMin();
  }
}
