package dev.quartet.physics.thermal.internal.view;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Smoothed view factors, which are reciprocal and sum to 1 on the facets' true areas. Energy is
 * then conserved, and surfaces at one temperature exchange nothing.
 */
public final class ViewFactors {
  private static final int SCALINGS = 5;

  private final ExchangeAreas raw;
  private final Workers workers;
  private final double[] areas;

  /** The exchange areas are scaled by these on both sides, which keeps them symmetric. */
  private final double[] scales;

  /**
   * What a row sum still lacks is assigned to the surroundings if there are any, and otherwise to
   * the facet itself.
   */
  private final double[] toSelf;

  private final double[] toSurroundings;

  /**
   * Smooths exchange areas.
   *
   * @param flatAreas the areas of the polygons that they were computed on
   * @param areas the true areas
   */
  public ViewFactors(
      ExchangeAreas raw, double[] flatAreas, double[] areas, boolean open, Workers workers) {
    this.raw = raw;
    this.workers = workers;
    this.areas = areas.clone();
    scales =
        IntStream.range(0, areas.length)
            .mapToDouble(i -> flatAreas[i] > 0 ? Math.sqrt(areas[i] / flatAreas[i]) : 0)
            .toArray();
    for (int round = 0; round < SCALINGS && !open; round++) {
      double[] sums = raw.times(scales, workers);
      Arrays.setAll(
          scales, i -> sums[i] > 0 ? Math.sqrt(scales[i] * areas[i] / sums[i]) : scales[i]);
    }
    double[] sums = raw.times(scales, workers);
    toSurroundings =
        IntStream.range(0, areas.length)
            .mapToDouble(i -> open ? Math.max(0, areas[i] - scales[i] * sums[i]) : 0)
            .toArray();
    toSelf =
        IntStream.range(0, areas.length)
            .mapToDouble(i -> areas[i] - scales[i] * sums[i] - toSurroundings[i])
            .toArray();
  }

  /** The irradiation of each facet, given what leaves each and what the surroundings send. */
  public double[] irradiation(double[] radiosity, double ambient) {
    double[] received =
        raw.times(
            IntStream.range(0, areas.length).mapToDouble(i -> scales[i] * radiosity[i]).toArray(),
            workers);
    Arrays.setAll(
        received,
        i ->
            areas[i] > 0
                ? (scales[i] * received[i] + toSelf[i] * radiosity[i] + toSurroundings[i] * ambient)
                    / areas[i]
                : 0);
    return received;
  }

  /** The exchange area between all facets and the surroundings. */
  public double openArea() {
    return Arrays.stream(toSurroundings).sum();
  }

  /** The power that reaches the surroundings, given what leaves each facet. */
  public double escaping(double[] radiosity) {
    return Vectors.dot(toSurroundings, radiosity);
  }

  /** The share of what leaves some facets that reaches some others. */
  public double between(IntPredicate from, IntPredicate to) {
    double[] shares =
        irradiation(
            IntStream.range(0, areas.length).mapToDouble(i -> to.test(i) ? 1 : 0).toArray(), 0);
    return IntStream.range(0, areas.length)
            .filter(from)
            .mapToDouble(i -> areas[i] * shares[i])
            .sum()
        / IntStream.range(0, areas.length).filter(from).mapToDouble(i -> areas[i]).sum();
  }
}
