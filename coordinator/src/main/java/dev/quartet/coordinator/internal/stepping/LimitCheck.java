package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.setup.StepLimits;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.nonlinear.Roundoff;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the fields of a transient stage against its {@link StepLimits}. */
final class LimitCheck {
  private final CoupledSystem system;
  private final StepLimits limits;
  private final TimeFunctions timeFunctions;
  private final Solution solution;

  /** The times at which the data are sampled. They are found when first needed. */
  private double[] times = {};

  /** The time-dependent data, and the activity of the moving sources, at those times. */
  private List<double[]> samples = List.of();

  /** {@code solution} is the stage's own, and changes with each step. */
  LimitCheck(
      CoupledSystem system, StepLimits limits, TimeFunctions timeFunctions, Solution solution) {
    this.solution = solution;
    this.system = system;
    this.limits = limits;
    this.timeFunctions = timeFunctions;
  }

  /** The largest change in a step, as a multiple of what is allowed. */
  double excess(double[] before, double[] after) {
    return limits.changes().stream()
        .mapToDouble(
            bound ->
                indices(bound).mapToDouble(i -> Math.abs(after[i] - before[i])).max().orElse(0)
                    / bound.value())
        .max()
        .orElse(0);
  }

  /**
   * Returns the key that ends the stage now, if one does. {@code rest} is the remainder of the
   * stage.
   */
  Optional<String> stop(IntegratorState integratorState, Interval rest) {
    if (integratorState.steps() == 0) {
      return Optional.empty();
    }
    Optional<String> bound = passedBound(integratorState);
    if (bound.isPresent()) {
      return bound;
    } else if (limits.steadiness().isPresent()
        && isSteady(integratorState, limits.steadiness().getAsDouble())
        && areDataConstant(rest, integratorState.start())) {
      return Optional.of("until_steady");
    }
    return limits.steps().stream()
        .filter(most -> integratorState.steps() >= most)
        .mapToObj(most -> "max_steps")
        .findFirst();
  }

  /** Whether a field has passed a bound that ends the whole run. */
  boolean endsRun(IntegratorState integratorState) {
    return limits.reach() == StepLimits.Reach.RUN
        && integratorState.steps() > 0
        && passedBound(integratorState).isPresent();
  }

  private Optional<String> passedBound(IntegratorState integratorState) {
    Doubles values = integratorState.history().get(0).values();
    if (limits.ceilings().stream()
        .anyMatch(bound -> indices(bound).anyMatch(i -> values.get(i) > bound.value()))) {
      return Optional.of("stop_above");
    }
    return limits.floors().stream()
            .anyMatch(bound -> indices(bound).anyMatch(i -> values.get(i) < bound.value()))
        ? Optional.of("stop_below")
        : Optional.empty();
  }

  private IntStream indices(StepLimits.Bound bound) {
    return system.subsystems().stream()
        .flatMapToInt(
            subsystem ->
                subsystem
                    .descriptor()
                    .segmentsOf(bound.field())
                    .flatMapToInt(
                        field ->
                            IntStream.range(
                                subsystem.offset() + field.offset(),
                                subsystem.offset() + field.end())));
  }

  /**
   * It looks at two steps, so that the turning point of an oscillation is not taken for a steady
   * state.
   */
  private boolean isSteady(IntegratorState integratorState, double tolerance) {
    List<IntegratorState.Point> points = integratorState.history();
    if (points.size() < 3 || integratorState.steps() < 3) {
      return false;
    }

    double[] now = points.get(0).values().toArray();
    double elapsed = points.get(0).time() - integratorState.start();
    for (int i = 0; i < 2; i++) {
      double[] later = points.get(i).values().toArray();
      double[] earlier = points.get(i + 1).values().toArray();
      double stretch = elapsed / (points.get(i).time() - points.get(i + 1).time());
      for (Segment field : system.evolving()) {
        double change =
            field.distance(later, earlier)
                - 100
                    * Math.max(
                        Roundoff.of(field, now),
                        solution.noise()[system.segments().indexOf(field)]);
        if (change * stretch
            > tolerance
                * Math.max(
                    field.spread(now),
                    integratorState.scales().excursions().getOrDefault(field.label(), 0.0))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether no event and no change in the data is still to come. */
  private boolean areDataConstant(Interval rest, double start) {
    boolean events =
        system.eventTimes().anyMatch(time -> time >= rest.start() && time < rest.end());
    if (times.length == 0) {
      times = new SwitchSearch(timeFunctions, start, rest.end(), rest.parameters()).samples();
      samples =
          Stream.concat(
                  Arrays.stream(timeFunctions.at(times, rest.parameters())),
                  timeFunctions.moving().stream()
                      .map(source -> SignalActivity.of(source, times, rest.parameters())))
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
