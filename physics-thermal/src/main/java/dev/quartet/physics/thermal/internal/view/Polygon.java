package dev.quartet.physics.thermal.internal.view;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A flat, convex piece of a surface that faces one way. In two dimensions it is a segment at z = 0.
 */
public final class Polygon {
  /** Three coordinates for each corner. */
  final double[] corners;

  final int count;
  final double[] normal;
  final double[] centre = new double[3];
  final double offset;
  final double radius;
  final double size;

  /** Gauss points: three coordinates and a weight each. */
  final double[] points;

  /** Corners run anticlockwise as seen from in front; a segment faces to its right. */
  public Polygon(List<double[]> outline) {
    count = outline.size();
    List<double[]> at = outline.stream().map(corner -> Arrays.copyOf(corner, 3)).toList();
    corners = at.stream().flatMapToDouble(Arrays::stream).toArray();
    double[] area =
        count == 2
            ? new double[] {at.get(1)[1] - at.get(0)[1], at.get(0)[0] - at.get(1)[0], 0}
            : new double[3];
    for (int i = 2; i < count; i++) {
      Vectors.addTo(
          area,
          0.5,
          Points.cross(
              Points.difference(at.get(i - 1), at.get(0)),
              Points.difference(at.get(i), at.get(0))));
    }
    size = Points.length(area);
    normal = Vectors.times(size > 0 ? 1 / size : 0, area);
    points = gaussPoints(at);
    for (int q = 0; q < points.length && size > 0; q += 4) {
      Vectors.addTo(centre, points[q + 3] / size, Arrays.copyOfRange(points, q, q + 3));
    }
    offset = Vectors.dot(normal, at.get(0));
    radius = at.stream().mapToDouble(corner -> Points.distance(corner, centre)).max().orElseThrow();
  }

  private static double[] gaussPoints(List<double[]> at) {
    DoubleStream.Builder points = DoubleStream.builder();
    ElementType type =
        at.size() == 2 ? ElementType.BAR2 : at.size() == 4 ? ElementType.QUAD4 : ElementType.TRI3;
    Quadrature rule = Quadrature.of(type.shape(), type == ElementType.TRI3 ? 4 : 3);
    for (int fan = 0; fan < (type == ElementType.TRI3 ? at.size() - 2 : 1); fan++) {
      Cell cell =
          Cell.through(
              type,
              type == ElementType.TRI3 ? List.of(at.get(0), at.get(fan + 1), at.get(fan + 2)) : at);
      for (int q = 0; q < rule.size(); q++) {
        Arrays.stream(cell.position(rule.point(q))).forEach(points);
        points.add(rule.weight(q) * cell.jacobianDeterminant(rule.point(q)));
      }
    }
    return points.build().toArray();
  }

  public List<double[]> outline() {
    return IntStream.range(0, count)
        .mapToObj(i -> Arrays.copyOfRange(corners, 3 * i, 3 * i + 3))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Its area; about an axis, that of the ring which it sweeps. */
  public double area(boolean axisymmetric) {
    return axisymmetric ? 2 * Math.PI * centre[0] * size : size;
  }

  public boolean isFlat() {
    return IntStream.range(0, count)
        .allMatch(i -> Math.abs(height(corners, 3 * i)) <= 1e-6 * radius);
  }

  /** How far a point in some array lies in front. */
  double height(double[] array, int at) {
    return normal[0] * array[at] + normal[1] * array[at + 1] + normal[2] * array[at + 2] - offset;
  }

  double highest(Polygon other) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int at = 0; at < other.corners.length; at += 3) {
      double height = height(other.corners, at);
      highest = height > highest ? height : highest;
    }
    return highest;
  }

  double lowest(Polygon other) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int at = 0; at < other.corners.length; at += 3) {
      double height = height(other.corners, at);
      lowest = height < lowest ? height : lowest;
    }
    return lowest;
  }

  /**
   * Halves of a segment, quarters of a triangle or a quadrilateral, and triangles of anything else.
   */
  List<Polygon> split() {
    List<double[]> at = outline();
    IntFunction<double[]> middle =
        i -> Vectors.times(0.5, Vectors.plus(at.get(i % count), 1, at.get((i + 1) % count)));
    if (count == 2) {
      return List.of(
          new Polygon(List.of(at.get(0), centre)), new Polygon(List.of(centre, at.get(1))));
    }
    if (count > 4) {
      return IntStream.range(2, count)
          .mapToObj(i -> new Polygon(List.of(at.get(0), at.get(i - 1), at.get(i))))
          .toList();
    }
    Stream<Polygon> inner =
        count == 3
            ? Stream.of(new Polygon(List.of(middle.apply(0), middle.apply(1), middle.apply(2))))
            : Stream.empty();
    return Stream.concat(
            inner,
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        new Polygon(
                            count == 3
                                ? List.of(at.get(i), middle.apply(i), middle.apply(i + 2))
                                : List.of(
                                    at.get(i), middle.apply(i), centre, middle.apply(i + 3)))))
        .toList();
  }

  /**
   * Copies the part of an outline that lies on one side of a plane, and returns its corners' count.
   *
   * @param planes holds, from {@code at} on, a normal and an offset
   */
  static int clip(
      double[] from,
      int count,
      boolean segment,
      double[] planes,
      int at,
      double side,
      double[] to) {
    int kept = 0;
    int last = 3 * (segment ? 0 : count - 1);
    double before =
        side
            * (planes[at] * from[last]
                + planes[at + 1] * from[last + 1]
                + planes[at + 2] * from[last + 2]
                - planes[at + 3]);
    for (int i = 0; i < 3 * count && kept + 6 <= to.length; last = i, i += 3) {
      double here =
          side
              * (planes[at] * from[i]
                  + planes[at + 1] * from[i + 1]
                  + planes[at + 2] * from[i + 2]
                  - planes[at + 3]);
      if ((before > 0 && here < 0) || (before < 0 && here > 0)) {
        for (int axis = 0; axis < 3; axis++) {
          to[kept++] =
              from[last + axis] + before / (before - here) * (from[i + axis] - from[last + axis]);
        }
      }
      for (int axis = 0; axis < 3 && here >= 0; axis++) {
        to[kept++] = from[i + axis];
      }
      before = here;
    }
    return kept / 3 < (segment ? 2 : 3) ? 0 : kept / 3;
  }

  /** The part that lies in front of another, which must not be nothing. */
  Polygon inFrontOf(Polygon other) {
    double[] kept = new double[corners.length + 9];
    int size =
        clip(
            corners,
            count,
            count == 2,
            new double[] {other.normal[0], other.normal[1], other.normal[2], other.offset},
            0,
            1,
            kept);
    return new Polygon(
        IntStream.range(0, size)
            .mapToObj(i -> Arrays.copyOfRange(kept, 3 * i, 3 * i + 3))
            .toList());
  }
}
