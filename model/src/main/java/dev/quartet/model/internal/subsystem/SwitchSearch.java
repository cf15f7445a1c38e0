package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.model.internal.value.Table;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the times at which time-dependent data change branch: at a row of a table, or in a
 * comparison, min, max, abs, sign or rounding. It samples each branch condition and bisects between
 * samples that differ. Inner switches are found first and become samples, so a short pulse in each
 * period is found too.
 */
public final class SwitchSearch {
  /** More switches than this would take longer to find than most runs take. */
  public static final int LIMIT = 200_000;

  /** Multiples of the golden ratio spread evenly, and are in phase with no mesh and no period. */
  public static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private static final int EVEN_SAMPLES = 1 << 15;

  /** A switch is rounded to these digits, so that one at 0.3 is not at 0.30000000000000004. */
  private static final MathContext DIGITS = new MathContext(14);

  /** The share of a time that covers that rounding and the bisection's. */
  private static final double MARGIN = 1e-13;

  /** Near zero, times are resolved as finely as at this share of the span. */
  private static final double NEAR_ZERO = 1e-6;

  /** With more peaks than this, the evenly spaced samples are enough. */
  private static final int MOST_PEAKS = 1000;

  private record Bracket(double from, double to, double branchFrom, double branchTo) {}

  private final double start;
  private final double end;
  private final Map<Scalar, Double> parameters;
  private double[] samples;
  private double[] switches = {};
  private boolean complete = true;

  /** Searches from the start to the end, both included. */
  public SwitchSearch(
      TimeFunctions timeFunctions, double start, double end, Map<Scalar, Double> parameters) {
    this.start = start;
    this.end = end;
    this.parameters = parameters;
    samples =
        DoubleStream.concat(
                Arrays.stream(evenTimes(start, end)),
                DoubleStream.of(start - margin(start), end + margin(end)))
            .sorted()
            .toArray();
    timeFunctions.expressions().stream()
        .flatMap(signal -> signal.find(Operation.class).stream())
        .distinct()
        .filter(node -> node.symbols(Scalar.class).contains(Scalar.TIME))
        .forEach(this::examine);
  }

  /** The evenly spaced samples, with both ends. */
  public static double[] evenTimes(double start, double end) {
    return IntStream.rangeClosed(0, EVEN_SAMPLES)
        .mapToDouble(i -> start + (end - start) * i / EVEN_SAMPLES)
        .toArray();
  }

  /** Ascending. */
  public double[] switches() {
    return switches.clone();
  }

  /** Ascending times that resolve the data: evenly spaced ones, and more at switches and peaks. */
  public double[] samples() {
    return Arrays.stream(samples).filter(time -> time >= start && time <= end).toArray();
  }

  /** False if it gave up at the {@link #LIMIT}. */
  public boolean isComplete() {
    return complete;
  }

  /** This far before and after a switch, a signal is on the branch of that side. */
  public double margin(double time) {
    return MARGIN * Math.max(Math.abs(time), NEAR_ZERO * (end - start));
  }

  private void examine(Expression node) {
    Operation operation = node.operation();
    if (operation == MathFunction.EXP) {
      sampleAroundExtrema(node.operand(0));
    }
    argument(node)
        .ifPresent(
            argument -> {
              sampleAroundExtrema(argument);
              double[] found = changes(branch(node, argument));
              switches = merged(switches, Arrays.stream(found));
              addSamples(
                  Arrays.stream(found)
                      .flatMap(time -> DoubleStream.of(time - margin(time), time + margin(time))));
            });
  }

  /** What decides the branch of a node that has branches. */
  private static Optional<Expression> argument(Expression node) {
    Operation operation = node.operation();
    if (operation instanceof Arithmetic arithmetic) {
      return switch (arithmetic) {
        case LESS, LESS_OR_EQUAL, EQUAL, MIN, MAX ->
            Optional.of(node.operand(0).minus(node.operand(1)));
        case ABS -> Optional.of(node.operand(0));
        default -> Optional.empty();
      };
    }
    return operation instanceof Table || operation == MathFunction.SIGN || rounds(operation)
        ? Optional.of(node.operand(0))
        : Optional.empty();
  }

  private static boolean rounds(Operation operation) {
    return operation == MathFunction.FLOOR
        || operation == MathFunction.CEIL
        || operation == MathFunction.ROUND;
  }

  /** A whole number that changes where the node changes branch. */
  private static Expression branch(Expression node, Expression argument) {
    if (node.operation() instanceof Table table) {
      return table.row(argument);
    }
    return rounds(node.operation()) ? node : MathFunction.SIGN.of(argument);
  }

  /**
   * A pulse such as exp(-(t - 5)^2/w) or (t - 5)^2 < w may lie between two samples, but the
   * extremum of its argument is always found. Samples at doubling distances from there resolve any
   * width.
   */
  private void sampleAroundExtrema(Expression argument) {
    Expression slope = argument.derivative(Scalar.TIME);
    if (slope.isConstant()) {
      return;
    }
    double[] extrema = changes(MathFunction.SIGN.of(slope));
    double spacing = (end - start) / EVEN_SAMPLES;
    addSamples(
        Arrays.stream(extrema)
            .flatMap(
                time ->
                    DoubleStream.iterate(
                            extrema.length > MOST_PEAKS ? spacing : margin(time),
                            distance -> distance < spacing,
                            distance -> 2 * distance)
                        .flatMap(distance -> DoubleStream.of(time - distance, time + distance))));
    addSamples(Arrays.stream(extrema));
  }

  private void addSamples(DoubleStream more) {
    samples = merged(samples, more);
  }

  private static double[] merged(double[] times, DoubleStream more) {
    double[] all = DoubleStream.concat(Arrays.stream(times), more).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] > all[i - 1])
        .mapToDouble(i -> all[i])
        .toArray();
  }

  /** Bisects all brackets together, since a program evaluates many points as cheaply as one. */
  private double[] changes(Expression branch) {
    TimeFunctions function = new TimeFunctions(List.of(branch));
    double[] values = function.at(samples, parameters)[0];
    List<Bracket> open = new ArrayList<>();
    for (int i = 1; i < samples.length; i++) {
      keep(new Bracket(samples[i - 1], samples[i], values[i - 1], values[i]), open);
    }
    DoubleStream.Builder found = DoubleStream.builder();
    for (int count = switches.length; !open.isEmpty(); ) {
      double[] middles = open.stream().mapToDouble(each -> (each.from + each.to) / 2).toArray();
      double[] branches = function.at(middles, parameters)[0];
      List<Bracket> halves = new ArrayList<>();
      for (int i = 0; i < middles.length; i++) {
        Bracket whole = open.get(i);
        if (count + halves.size() >= LIMIT) {
          complete = false;
        } else if (whole.to - whole.from < margin(middles[i]) / 50) {
          found.add(rounded(middles[i]));
          count++;
        } else {
          keep(new Bracket(whole.from, middles[i], whole.branchFrom, branches[i]), halves);
          keep(new Bracket(middles[i], whole.to, branches[i], whole.branchTo), halves);
        }
      }
      open = halves;
    }
    return merged(new double[0], found.build());
  }

  private double rounded(double time) {
    return Math.abs(time) < margin(0) / 2
        ? 0
        : BigDecimal.valueOf(time).round(DIGITS).doubleValue();
  }

  private static void keep(Bracket bracket, List<Bracket> open) {
    if (bracket.branchFrom != bracket.branchTo
        && Double.isFinite(bracket.branchFrom + bracket.branchTo)) {
      open.add(bracket);
    }
  }
}
