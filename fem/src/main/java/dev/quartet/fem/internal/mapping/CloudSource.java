package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.search.BoxTree;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Interpolates in a point cloud with cubic radial basis functions and a linear polynomial. It uses
 * the nearest points, in as many dimensions as they span.
 */
final class CloudSource extends InterpolationSource {
  /**
   * Points lie in a line or plane if their distance from it is below this fraction of their extent.
   */
  private static final double FLAT = 1e-5;

  /** Weights whose sizes add up to more than this are extrapolating. */
  private static final double AMPLIFICATION_LIMIT = 8;

  private record Neighbour(int index, double distance) {}

  private final int dimension;
  private final Doubles coordinates;
  private final BoxTree tree;
  private final BoundingBox extent;
  private final int rank;

  CloudSource(int dimension, Doubles coordinates) {
    this.dimension = dimension;
    this.coordinates = coordinates;
    double[] boxes = new double[2 * coordinates.size()];
    Arrays.setAll(boxes, i -> coordinates.get(i / (2 * dimension) * dimension + i % dimension));
    tree = new BoxTree(dimension, boxes);
    extent =
        BoundingBox.of(
            dimension, size(), (point, axis) -> coordinates.get(point * dimension + axis));
    rank = axes(IntStream.range(0, size()).boxed().toList(), extent.diagonal()).size();
  }

  @Override
  int size() {
    return coordinates.size() / dimension;
  }

  @Override
  BoundingBox extent() {
    return extent;
  }

  @Override
  Stencil at(double[] target, MappingKind mappingKind) {
    List<Integer> near = nearest(target, dimension == 2 ? 12 : 24, index -> true);
    double[] origin = point(near.get(0));
    double radius =
        near.stream()
            .mapToDouble(index -> Points.distance(point(index), origin))
            .max()
            .orElseThrow();
    if (Points.distance(origin, target) <= 1e-12 * radius) {
      return single(near.get(0), true);
    }
    List<double[]> axes = axes(near, radius);
    // In a cloud much denser one way than another, the nearest points all lie in one line.
    while (axes.size() < rank
        && Points.length(beyond(axes, Points.difference(target, origin))) > FLAT * radius) {
      List<double[]> known = axes;
      double least = FLAT * extent.diagonal();
      near.addAll(
          nearest(
              target,
              2 * dimension,
              index ->
                  Points.length(beyond(known, Points.difference(point(index), origin))) > least));
      axes = axes(near, radius);
      if (axes.size() == known.size()) {
        break;
      }
    }
    double limit = mappingKind == MappingKind.STATE ? 5 * AMPLIFICATION_LIMIT : AMPLIFICATION_LIMIT;
    Optional<double[]> weights =
        weights(near, axes, target)
            .filter(found -> Arrays.stream(found).map(Math::abs).sum() <= limit);
    IntList indices = new IntList();
    near.forEach(indices::add);
    return weights
        .map(found -> new Stencil(indices, Doubles.adopt(found), true))
        .orElseGet(() -> single(near.get(0), false));
  }

  private static Stencil single(int index, boolean covered) {
    IntList indices = new IntList();
    indices.add(index);
    return new Stencil(indices, Doubles.adopt(1), covered);
  }

  /** Nearest first, and only one of points that coincide. */
  private List<Integer> nearest(double[] target, int count, IntPredicate eligible) {
    Comparator<Neighbour> byDistance =
        Comparator.comparingDouble(Neighbour::distance).thenComparingInt(Neighbour::index);
    PriorityQueue<Neighbour> best = new PriorityQueue<>(byDistance.reversed());
    double same = 1e-10 * extent.diagonal();
    tree.search(
        target,
        Double.POSITIVE_INFINITY,
        (index, reach) -> {
          double distance = Points.distance(point(index), target);
          if (eligible.test(index)
              && best.stream()
                  .noneMatch(
                      other ->
                          Math.abs(other.distance - distance) <= same
                              && Points.distance(point(other.index), point(index)) <= same)) {
            best.add(new Neighbour(index, distance));
            if (best.size() > count) {
              best.remove();
            }
          }
          return best.size() < count ? reach : best.element().distance;
        });
    return best.stream()
        .sorted(byDistance)
        .map(Neighbour::index)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Unit vectors that span the points' offsets from the first of them, widest first. */
  private List<double[]> axes(List<Integer> points, double size) {
    double[] origin = point(points.get(0));
    List<double[]> axes = new ArrayList<>();
    while (axes.size() < dimension) {
      double[] widest =
          points.stream()
              .map(index -> beyond(axes, Points.difference(point(index), origin)))
              .max(Comparator.comparingDouble(Points::length))
              .orElseThrow();
      if (Points.length(widest) <= FLAT * size) {
        break;
      }
      axes.add(Vectors.times(1 / Points.length(widest), widest));
    }
    return axes;
  }

  private static double[] beyond(List<double[]> axes, double[] offset) {
    double[] rest = offset.clone();
    axes.forEach(axis -> Vectors.addTo(rest, -Vectors.dot(rest, axis), axis));
    return rest;
  }

  private Optional<double[]> weights(List<Integer> near, List<double[]> axes, double[] target) {
    double[] origin = point(near.get(0));
    // Each axis is scaled by the points' extent along it. Otherwise a long, thin cluster would
    // extrapolate.
    List<double[]> scaled = new ArrayList<>();
    for (double[] axis : axes) {
      double reach = 0;
      for (int index : near) {
        reach =
            Math.max(reach, Math.abs(Vectors.dot(axis, Points.difference(point(index), origin))));
      }
      scaled.add(Vectors.times(1 / reach, axis));
    }
    UnaryOperator<double[]> local =
        point ->
            scaled.stream()
                .mapToDouble(axis -> Vectors.dot(axis, Points.difference(point, origin)))
                .toArray();
    List<double[]> centres = near.stream().map(index -> local.apply(point(index))).toList();
    int count = centres.size();
    int order = count + 1 + axes.size();
    DMatrixRMaj system = new DMatrixRMaj(order, order);
    for (int i = 0; i < count; i++) {
      double[] row = functions(centres, centres.get(i));
      for (int j = 0; j < order; j++) {
        system.set(i, j, row[j]);
        system.set(j, i, row[j]);
      }
    }
    DMatrixRMaj solution = new DMatrixRMaj(order, 1);
    boolean solved =
        CommonOps_DDRM.solve(
            system, DMatrixRMaj.wrap(order, 1, functions(centres, local.apply(target))), solution);
    return solved ? Optional.of(Arrays.copyOf(solution.data, count)) : Optional.empty();
  }

  /** Each centre's radial function at a point, then 1 and the point's coordinates. */
  private static double[] functions(List<double[]> centres, double[] point) {
    double[] values = new double[centres.size() + 1 + point.length];
    for (int i = 0; i < centres.size(); i++) {
      double radius = Points.distance(centres.get(i), point);
      values[i] = radius * radius * radius;
    }
    values[centres.size()] = 1;
    System.arraycopy(point, 0, values, centres.size() + 1, point.length);
    return values;
  }

  private double[] point(int index) {
    double[] point = new double[dimension];
    coordinates.copyTo(index * dimension, point, 0, dimension);
    return point;
  }
}
