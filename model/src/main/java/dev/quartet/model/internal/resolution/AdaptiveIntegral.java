package dev.quartet.model.internal.resolution;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The integral of a function over some straight-sided cells, by bisecting the part whose error is
 * largest. Interval bounds reveal a peak that lies between all sample points.
 */
final class AdaptiveIntegral {
  /** A part's bounds leave out this share of it, so that a jump along its edge does not count. */
  private static final double EDGE = 1e-6;

  /**
   * Bounds are wider than the true range, so only what exceeds this multiple of the samples counts.
   */
  private static final double OVERESTIMATE = 2;

  /** A line, quadrilateral or hexahedron, some of whose corners may coincide. */
  private record Part(Cell cell, double value, double error) {}

  private final SpatialFunction function;
  private final boolean axisymmetric;
  private final PriorityQueue<Part> parts =
      new PriorityQueue<>(Comparator.comparingDouble(part -> -part.error));

  AdaptiveIntegral(SpatialFunction function, boolean axisymmetric) {
    this.function = function;
    this.axisymmetric = axisymmetric;
  }

  /** Takes a linear cell of any shape. */
  void add(Cell cell) {
    int[] corners =
        switch (cell.type().shape()) {
          case TRIANGLE -> new int[] {0, 1, 2, 2};
          case TETRAHEDRON -> new int[] {0, 1, 2, 2, 3, 3, 3, 3};
          case WEDGE -> new int[] {0, 1, 2, 2, 3, 4, 5, 5};
          case PYRAMID -> new int[] {0, 1, 2, 3, 4, 4, 4, 4};
          default -> IntStream.range(0, cell.type().nodeCount()).toArray();
        };
    ElementType type =
        List.of(ElementType.BAR2, ElementType.QUAD4, ElementType.HEX8)
            .get(cell.type().dimension() - 1);
    parts.add(measured(Cell.through(type, Arrays.stream(corners).mapToObj(cell::point).toList())));
  }

  double value() {
    return parts.stream().mapToDouble(Part::value).sum();
  }

  double magnitude() {
    return parts.stream().mapToDouble(part -> Math.abs(part.value)).sum();
  }

  double error() {
    return parts.stream().mapToDouble(Part::error).sum();
  }

  void bisect(int times) {
    for (int i = 0; i < times && !parts.isEmpty() && parts.element().error > 0; i++) {
      Cell cell = parts.remove().cell;
      int axis = steepestAxis(cell);
      for (int side = -1; side <= 1; side += 2) {
        parts.add(measured(slice(cell, axis, side / 2.0, 0.5)));
      }
    }
  }

  /**
   * The longest axis along which the bounds change, so that a thin layer is not divided along its
   * faces. Any change counts, since the bounds may be the same over most of a cell.
   */
  private int steepestAxis(Cell cell) {
    Range whole = function.over(shrunk(cell));
    int dimension = cell.type().dimension();
    return IntStream.range(0, dimension)
        .boxed()
        .max(
            Comparator.comparing((Integer axis) -> narrows(cell, axis, whole))
                .thenComparingDouble(
                    axis ->
                        Points.distance(
                            slice(cell, axis, -1, 0).centre(), slice(cell, axis, 1, 0).centre())))
        .orElseThrow();
  }

  private boolean narrows(Cell cell, int axis, Range whole) {
    return IntStream.of(-1, 1)
        .anyMatch(
            side ->
                function.over(shrunk(slice(cell, axis, side / 2.0, 0.5))).width()
                    < (1 - 100 * EDGE) * whole.width());
  }

  /** The part of a cell around a value of one reference coordinate. */
  private static Cell slice(Cell cell, int axis, double middle, double halfWidth) {
    List<double[]> corners = new ArrayList<>();
    for (double[] reference : cell.type().referenceNodes()) {
      reference[axis] = middle + halfWidth * reference[axis];
      corners.add(cell.position(reference));
    }
    return Cell.through(cell.type(), corners);
  }

  private static BoundingBox shrunk(Cell cell) {
    BoundingBox box = cell.extent();
    return BoundingBox.of(
        box.low().size(),
        2,
        (end, axis) ->
            end == 0
                ? box.low().get(axis) + EDGE * box.width(axis)
                : box.high().get(axis) - EDGE * box.width(axis));
  }

  private Part measured(Cell cell) {
    Sum coarse = sum(function, cell, Quadrature.of(cell.type().shape(), 3), axisymmetric);
    Sum fine = sum(function, cell, Quadrature.of(cell.type().shape(), 5), axisymmetric);
    Range bounds = function.over(shrunk(cell));
    double unseen =
        Double.isFinite(bounds.width())
            ? Math.max(0, bounds.width() - OVERESTIMATE * fine.samples.width())
            : 0;
    return new Part(cell, fine.value, Math.abs(fine.value - coarse.value) + unseen * fine.size);
  }

  /** What a quadrature rule makes of a cell. */
  record Sum(double value, double size, Range samples) {}

  static Sum sum(SpatialFunction function, Cell cell, Quadrature rule, boolean axisymmetric) {
    double[] values =
        function.at(
            IntStream.range(0, rule.size())
                .mapToObj(q -> cell.position(rule.point(q)))
                .toArray(double[][]::new));
    double sum = 0;
    double size = 0;
    for (int q = 0; q < values.length; q++) {
      double weight = rule.weight(q) * cell.measure(rule.point(q), axisymmetric);
      sum += weight * values[q];
      size += weight;
    }
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return new Sum(sum, size, new Range(range.getMin(), range.getMax()));
  }
}
