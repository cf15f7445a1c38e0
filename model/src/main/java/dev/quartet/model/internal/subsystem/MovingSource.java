package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.resolution.SpatialFunction;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A source or boundary flux that depends on both position and time, so that time steps must resolve
 * it at each point.
 *
 * @param subject what a message calls it
 * @param profile in terms of {@link SpatialFunction.Coordinate}s, the time and parameters
 * @param points Gauss points of its cells, in random order
 */
public record MovingSource(String subject, Expression profile, List<Doubles> points) {
  /**
   * The number of times at which every point is sampled, to find the points that the source
   * reaches.
   */
  private static final int SURVEY_TIMES = 256;

  /** A point is reached if its value varies by this share of the most that any does. */
  private static final double REACHED = 0.01;

  /** As many points as the cost of a survey allows: two million values. */
  public static final int MOST_POINTS = 8192;

  /** Its values at ascending times, for at most some points: first those that it reaches. */
  public Stream<double[]> histories(int most, double[] times, Map<Scalar, Double> parameters) {
    Stream<Doubles> chosen =
        points.size() <= most ? points.stream() : reachedFirst(times, parameters).limit(most);
    return chosen.map(evaluator(times, parameters));
  }

  /** The most that it varies at a point between two times, as far as a survey shows. */
  public double variation(double start, double end, Map<Scalar, Double> parameters) {
    return Arrays.stream(survey(SwitchSearch.evenTimes(start, end), parameters)).max().orElse(0);
  }

  /** How much it varies at each point, over a few of some times. */
  private double[] survey(double[] times, Map<Scalar, Double> parameters) {
    double[] few =
        IntStream.range(0, SURVEY_TIMES)
            .mapToDouble(i -> times[(int) (times.length * (i * SwitchSearch.GOLDEN % 1))])
            .toArray();
    return points.stream()
        .map(evaluator(few, parameters))
        .mapToDouble(MovingSource::range)
        .toArray();
  }

  private Stream<Doubles> reachedFirst(double[] times, Map<Scalar, Double> parameters) {
    double[] ranges = survey(times, parameters);
    double least = REACHED * Arrays.stream(ranges).max().orElse(0);
    return IntStream.range(0, ranges.length)
        .boxed()
        .sorted(Comparator.comparing(i -> ranges[i] < least))
        .map(points::get);
  }

  private static double range(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      if (Double.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return Math.max(0, high - low);
  }

  private Function<Doubles, double[]> evaluator(double[] times, Map<Scalar, Double> parameters) {
    Program program = new Program(List.of(profile));
    Program.Batch batch = program.newBatch(times.length);
    return point -> {
      for (int i = 0; i < program.inputs().size(); i++) {
        Symbol input = program.inputs().get(i);
        if (input instanceof SpatialFunction.Coordinate coordinate) {
          Arrays.fill(batch.input(i), point.get(coordinate.axis()));
        } else if (input.equals(Scalar.TIME)) {
          System.arraycopy(times, 0, batch.input(i), 0, times.length);
        } else {
          Arrays.fill(batch.input(i), parameters.getOrDefault((Scalar) input, 0.0));
        }
      }
      batch.run();
      return batch.output(0).clone();
    };
  }
}
