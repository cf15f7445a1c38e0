package dev.quartet.physics.thermal.internal.view;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.search.BoxTree;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The surfaces that can cast a shadow, merged into few large polygons and stored in a bounding-box
 * tree.
 */
final class Obstructions {
  final List<Polygon> all;
  private final double rounding;
  private final BoxTree tree;

  /** Keeps the surfaces that have radiating polygons both behind and in front of them. */
  Obstructions(
      List<Polygon> surfaces, List<Polygon> radiating, boolean axisymmetric, double rounding) {
    this.rounding = rounding;
    // A cone that faces away from the axis hides the far side, even if nothing lies behind it in
    // the plane.
    all =
        merged(surfaces).stream()
            .filter(
                obstruction ->
                    (axisymmetric && obstruction.normal[0] > 1e-9)
                        || (radiating.stream()
                                .anyMatch(other -> obstruction.lowest(other) < -rounding)
                            && (axisymmetric
                                || radiating.stream()
                                    .anyMatch(other -> obstruction.highest(other) > rounding))))
            .toList();
    tree =
        new BoxTree(
            3,
            all.stream()
                .map(
                    obstruction ->
                        BoundingBox.of(
                            3,
                            obstruction.count,
                            (corner, axis) -> obstruction.corners[3 * corner + axis]))
                .flatMapToDouble(box -> Arrays.stream(Doubles.join(List.of(box.low(), box.high()))))
                .toArray());
  }

  /**
   * Lists the obstructions that may hide part of one polygon from another. Bodies are closed, so
   * only front faces are needed.
   */
  void between(Polygon from, Polygon to, IntList found) {
    found.clear();
    if (all.isEmpty()) {
      return;
    }
    tree.along(from.centre, to.centre, Math.max(from.radius, to.radius), found);
    int kept = 0;
    for (int i = 0; i < found.size(); i++) {
      Polygon obstruction = all.get(found.get(i));
      if (obstruction.lowest(to) < -rounding
          && obstruction.highest(from) > rounding
          && from.highest(obstruction) > rounding
          && to.highest(obstruction) > rounding) {
        found.set(kept++, found.get(i));
      }
    }
    while (found.size() > kept) {
      found.removeLast();
    }
  }

  /** Joins polygons across whole common edges, for as long as they stay flat and convex. */
  private List<Polygon> merged(List<Polygon> surfaces) {
    List<Polygon> current = surfaces;
    for (int before = Integer.MAX_VALUE; current.size() < before; ) {
      before = current.size();
      Map<List<Long>, Polygon> byEdge = new HashMap<>();
      Set<Polygon> alive = new LinkedHashSet<>();
      for (Polygon next : current) {
        Polygon grown = next;
        for (int edge = 0; edge < grown.count; edge++) {
          Polygon other = byEdge.get(key(grown, edge, true));
          Optional<Polygon> union =
              other != null && alive.contains(other) ? union(grown, edge, other) : Optional.empty();
          if (union.isPresent()) {
            alive.remove(other);
            grown = union.get();
            edge = -1;
          }
        }
        alive.add(grown);
        for (int edge = 0; edge < grown.count; edge++) {
          byEdge.put(key(grown, edge, false), grown);
        }
      }
      current = List.copyOf(alive);
    }
    return current;
  }

  /** An edge by its ends; for a segment, an end and which one it is. */
  private List<Long> key(Polygon polygon, int edge, boolean reversed) {
    int next = polygon.count == 2 ? edge : (edge + 1) % polygon.count;
    List<Long> key =
        new ArrayList<>(List.of(polygon.count == 2 ? (long) (reversed ? 1 - edge : edge) : 0L));
    for (int corner : reversed ? new int[] {next, edge} : new int[] {edge, next}) {
      IntStream.range(0, 3)
          .forEach(axis -> key.add(Math.round(polygon.corners[3 * corner + axis] / rounding)));
    }
    return key;
  }

  private Optional<Polygon> union(Polygon polygon, int edge, Polygon other) {
    if (Vectors.dot(polygon.normal, other.normal) < 0
        || polygon.highest(other) > rounding
        || polygon.lowest(other) < -rounding) {
      return Optional.empty();
    }
    List<double[]> own = polygon.outline();
    List<double[]> theirs = other.outline();
    if (polygon.count == 2) {
      own.set(edge, theirs.get(edge));
      return Optional.of(new Polygon(own));
    }
    int shared =
        IntStream.range(0, other.count)
            .filter(i -> key(other, i, false).equals(key(polygon, edge, true)))
            .findFirst()
            .orElseThrow();
    own.addAll(
        edge + 1,
        IntStream.range(2, other.count)
            .mapToObj(i -> theirs.get((shared + i) % other.count))
            .toList());
    List<double[]> turning = new ArrayList<>();
    for (int i = 0; i < own.size(); i++) {
      double[] in = Points.difference(own.get(i), own.get((i + own.size() - 1) % own.size()));
      double[] out = Points.difference(own.get((i + 1) % own.size()), own.get(i));
      double turn =
          Vectors.dot(Points.cross(in, out), polygon.normal)
              / (Points.length(in) * Points.length(out));
      if (!(turn > -1e-9)) {
        return Optional.empty();
      } else if (turn > 1e-9) {
        turning.add(own.get(i));
      }
    }
    return turning.size() >= 3 && turning.size() <= PointViewFactor.CORNER_LIMIT
        ? Optional.of(new Polygon(turning))
        : Optional.empty();
  }
}
