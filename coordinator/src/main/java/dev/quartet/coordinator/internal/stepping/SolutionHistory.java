package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.stepping.IntegratorState.Point;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The last few solutions, which give the predictor and the error estimate of the next step.
 * Immutable.
 */
final class SolutionHistory {
  static final SolutionHistory EMPTY = new SolutionHistory(List.of());

  /**
   * In a field of over {@code MANY} values, only one in {@code SAMPLED} is used to judge
   * extrapolation.
   */
  private static final int MANY = 100_000;

  private static final int SAMPLED = 37;

  /** Newest first. */
  private final List<Point> points;

  SolutionHistory(List<Point> points) {
    this.points = points;
  }

  List<Point> points() {
    return points;
  }

  SolutionHistory with(double time, double[] values) {
    return new SolutionHistory(
        Stream.concat(Stream.of(new Point(time, Doubles.copyOf(values))), points.stream().limit(3))
            .toList());
  }

  /**
   * Extrapolates fields linearly as an initial guess, each only if that would have helped in the
   * last step. After a fast decay it would overshoot, and Newton's method might find a root that is
   * not physical.
   */
  void extrapolate(List<Segment> fields, double time, double[] values) {
    if (points.size() < 3) {
      return;
    }
    Doubles newest = points.get(0).values();
    Doubles before = points.get(1).values();
    Doubles oldest = points.get(2).values();
    double lastStep = points.get(0).time() - points.get(1).time();
    double inHindsight = lastStep / (points.get(1).time() - points.get(2).time());
    double ahead = (time - points.get(0).time()) / lastStep;
    for (Segment field : fields) {
      double misses = 0;
      double changes = 0;
      for (int i = field.offset(), stride = field.size() > MANY ? SAMPLED : 1;
          i < field.end();
          i += stride) {
        double change = newest.get(i) - before.get(i);
        double miss = change - inHindsight * (before.get(i) - oldest.get(i));
        misses += miss * miss;
        changes += change * change;
      }
      if (misses < 0.3 * 0.3 * changes) {
        for (int i = field.offset(), end = field.end(); i < end; i++) {
          values[i] = newest.get(i) + ahead * (newest.get(i) - before.get(i));
        }
      }
    }
  }

  /**
   * Milne's device: the local error of the newest solution, from its distance to a predictor of the
   * same order.
   */
  Optional<double[]> error(TimeRule rule) {
    int order = rule.isFirstOrder() ? 1 : 2;
    if (points.size() < order + 2) {
      return Optional.empty();
    }
    Point newest = points.get(0);
    List<Point> earlier = points.subList(1, order + 2);
    double step = newest.time() - earlier.get(0).time();
    double twoSteps = Math.min(newest.time() - earlier.get(1).time(), 4 * step);
    // Both errors are multiples of the same divided difference. The lengths of much longer earlier
    // steps are capped, or they would hide a sudden change.
    double ofPredictor =
        IntStream.rangeClosed(0, order)
            .mapToDouble(i -> Math.min(newest.time() - earlier.get(i).time(), step * (2 << i)))
            .reduce(1, (a, b) -> a * b);
    double ofSecondOrder =
        rule.equals(TimeRule.BDF2)
            ? step * step * twoSteps * twoSteps / (step + twoSteps)
            : step * step * step / 2;
    double ofCorrector = order == 1 ? step * step : ofSecondOrder;
    return Optional.of(
        Vectors.times(
            ofCorrector / ofPredictor,
            Vectors.minus(newest.values().toArray(), predict(earlier, newest.time()))));
  }

  /** Evaluates the Lagrange polynomial through some points. */
  private static double[] predict(List<Point> through, double time) {
    double[] base = through.get(0).values().toArray();
    double[] prediction = base.clone();
    for (Point point : through.subList(1, through.size())) {
      double weight =
          through.stream()
              .filter(other -> other.time() != point.time())
              .mapToDouble(other -> (time - other.time()) / (point.time() - other.time()))
              .reduce(1, (a, b) -> a * b);
      Vectors.addTo(prediction, weight, Vectors.minus(point.values().toArray(), base));
    }
    return prediction;
  }
}
