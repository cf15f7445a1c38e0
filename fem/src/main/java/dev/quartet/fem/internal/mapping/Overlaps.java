package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Integration points on the intersection of two faces. The faces are clipped exactly, so the
 * integrand is smooth within each piece.
 */
public final class Overlaps {
  /** Faces may be apart by this share of the larger, as two meshes of one curved wall are. */
  public static final double GAP = 0.25;

  /** One point of integration, in the reference cells of both faces. */
  public record Point(Doubles onFirst, Doubles onSecond, double weight) {}

  private Overlaps() {}

  /**
   * Weights are lengths or areas. The faces must point opposite ways if {@code opposed}, else the
   * same.
   */
  public static List<Point> of(Cell first, Cell second, boolean opposed) {
    return of(
        first,
        second,
        opposed,
        GAP * Math.max(first.extent().diagonal(), second.extent().diagonal()));
  }

  /**
   * The integration points of the overlap of two faces, where they are at most {@code reach} apart.
   */
  static List<Point> of(Cell first, Cell second, boolean opposed, double reach) {
    double[] normal = first.normal(first.type().shape().centre());
    if (!(Vectors.dot(normal, second.normal(second.type().shape().centre())) * (opposed ? -1 : 1)
        > 0.5)) {
      return List.of();
    }

    List<Point> points = new ArrayList<>();
    ObjDoubleConsumer<double[]> add =
        (onFirst, weight) ->
            second
                .invert(first.position(onFirst))
                .filter(
                    onSecond ->
                        Points.distance(second.position(onSecond), first.position(onFirst))
                            <= reach)
                .ifPresent(
                    onSecond ->
                        points.add(
                            new Point(Doubles.adopt(onFirst), Doubles.adopt(onSecond), weight)));
    int degree = 2 * (first.type().order() + second.type().order());
    if (first.type().dimension() == 1) {
      alongLine(first, second, degree, add);
    } else {
      overSurface(first, second, normal, degree, add);
    }
    return points;
  }

  private static void alongLine(
      Cell first, Cell second, int degree, ObjDoubleConsumer<double[]> add) {
    double[] ends =
        IntStream.range(0, 2)
            .mapToDouble(corner -> first.nearest(second.point(corner))[0])
            .sorted()
            .toArray();
    Quadrature rule = Quadrature.of(Shape.LINE, degree);
    for (int q = 0; q < rule.size() && ends[1] - ends[0] > 1e-12; q++) {
      double[] reference = {ends[0] + (ends[1] - ends[0]) * (1 + rule.point(q)[0]) / 2};
      add.accept(
          reference,
          rule.weight(q) * (ends[1] - ends[0]) / 2 * first.jacobianDeterminant(reference));
    }
  }

  /** Clips the second face's outline by the first's, seen along the first's normal. */
  private static void overSurface(
      Cell first, Cell second, double[] normal, int degree, ObjDoubleConsumer<double[]> add) {
    double[] origin = first.centre();
    List<double[]> polygon =
        IntStream.range(0, second.type().shape().cornerCount())
            .mapToObj(second::point)
            .map(
                corner ->
                    Vectors.plus(
                        corner, Vectors.dot(normal, Points.difference(origin, corner)), normal))
            .toList();
    int corners = first.type().shape().cornerCount();
    for (int i = 0; i < corners; i++) {
      polygon =
          clipped(
              polygon,
              first.point(i),
              Points.cross(
                  normal, Points.difference(first.point((i + 1) % corners), first.point(i))));
    }
    Quadrature rule = Quadrature.of(Shape.TRIANGLE, degree);
    for (int i = 2; i < polygon.size(); i++) {
      double[] a = Points.difference(polygon.get(i - 1), polygon.get(0));
      double[] b = Points.difference(polygon.get(i), polygon.get(0));
      double area = Points.length(Points.cross(a, b));
      for (int q = 0;
          q < rule.size()
              && area > 1e-13 * first.jacobianDeterminant(first.type().shape().centre());
          q++) {
        double weight = rule.weight(q) * area;
        first
            .invert(
                Vectors.plus(
                    Vectors.plus(polygon.get(0), rule.point(q)[0], a), rule.point(q)[1], b))
            .ifPresent(
                reference ->
                    add.accept(reference, weight / Vectors.dot(normal, first.normal(reference))));
      }
    }
  }

  /** The part of a polygon on the inward side of a plane. */
  private static List<double[]> clipped(List<double[]> polygon, double[] onPlane, double[] inward) {
    List<double[]> kept = new ArrayList<>();
    for (int i = 0; i < polygon.size(); i++) {
      double[] from = polygon.get(i);
      double[] to = polygon.get((i + 1) % polygon.size());
      double before = Vectors.dot(inward, Points.difference(from, onPlane));
      double after = Vectors.dot(inward, Points.difference(to, onPlane));
      if (before >= 0) {
        kept.add(from);
      }
      if ((before > 0 && after < 0) || (before < 0 && after > 0)) {
        kept.add(Vectors.plus(from, before / (before - after), Points.difference(to, from)));
      }
    }
    return kept;
  }
}
