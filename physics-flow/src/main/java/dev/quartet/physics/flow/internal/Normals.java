package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The normals at the nodes of some faces. A node has one where faces meet smoothly, and one for
 * each side of a corner.
 */
final class Normals {
  /** Faces that meet at a smaller angle stand for one curved wall. */
  private static final double SMOOTH = Math.cos(Math.toRadians(40));

  private static final double ROUNDING = 1e-9;

  /** A node of one of the faces. */
  private record Spot(int face, int local) {}

  /** The faces that meet smoothly at a node. */
  final class Side {
    final int node;
    private final List<Spot> spots = new ArrayList<>();

    private Side(int node) {
      this.node = node;
    }

    IntStream faces() {
      return spots.stream().mapToInt(Spot::face);
    }

    /**
     * The consistent normal: the integral of the node's basis function times the normal, so that no
     * fluid crosses. Where that nearly vanishes, the mean normal.
     */
    double[] normal(Mesh placed) {
      double[] mean = mean(placed);
      double[] swept = new double[mean.length];
      double area = 0;
      for (Spot spot : spots) {
        Cell cell = placed.faceCell(spot.face);
        Quadrature rule = PointSet.FINE_GAUSS.on(cell.type());
        for (int q = 0; q < rule.size(); q++) {
          double weight = rule.weight(q) * cell.measure(rule.point(q), axisymmetric);
          Vectors.addTo(
              swept,
              weight * cell.type().basis().at(rule.point(q), Basis.VALUE)[spot.local],
              cell.normal(rule.point(q)));
          area += weight;
        }
      }
      double along = Vectors.dot(swept, mean);
      return Math.abs(along) > 0.02 * area
          ? Vectors.times(Math.signum(along) / Points.length(swept), swept)
          : mean;
    }

    private double[] mean(Mesh placed) {
      double[] sum = new double[placed.dimension()];
      spots.forEach(spot -> Vectors.addTo(sum, 1, at(spot, placed)));
      return Vectors.times(1 / Points.length(sum), sum);
    }
  }

  private final Mesh mesh;
  private final boolean axisymmetric;
  private final List<Side> sides = new ArrayList<>();

  /** The faces that lie in one plane with all that they meet smoothly. */
  private final Set<Integer> flat = new HashSet<>();

  private boolean curved;

  Normals(Mesh mesh, int[] faces, boolean axisymmetric) {
    this.mesh = mesh;
    this.axisymmetric = axisymmetric;
    Map<Integer, List<Side>> byNode = new TreeMap<>();
    for (int face : faces) {
      int[] nodes = mesh.faceNodes(face);
      IntStream.range(0, nodes.length)
          .forEach(
              local ->
                  add(
                      new Spot(face, local),
                      nodes[local],
                      byNode.computeIfAbsent(nodes[local], node -> new ArrayList<>())));
      flat.add(face);
    }
    byNode.values().forEach(sides::addAll);
    for (Side side : sides) {
      double[] mean = side.mean(mesh);
      if (side.faces().anyMatch(face -> Points.distance(mean, ofFace(face)) > ROUNDING)) {
        side.faces().forEach(flat::remove);
        curved = true;
      }
    }
  }

  List<Side> sides() {
    return Collections.unmodifiableList(sides);
  }

  boolean isCurved() {
    return curved;
  }

  /** At its centre. */
  double[] ofFace(int face) {
    Cell cell = mesh.faceCell(face);
    return cell.normal(cell.type().shape().centre());
  }

  /**
   * The coordinate axis that is normal to a face and to all that it meets smoothly, if there is
   * one.
   */
  OptionalInt axisOf(int face) {
    double[] normal = ofFace(face);
    return flat.contains(face)
            && Arrays.stream(normal).filter(part -> Math.abs(part) > ROUNDING).count() == 1
        ? IntStream.range(0, normal.length)
            .filter(axis -> Math.abs(normal[axis]) > ROUNDING)
            .findFirst()
        : OptionalInt.empty();
  }

  private void add(Spot spot, int node, List<Side> known) {
    double[] normal = at(spot, mesh);
    // A face that has collapsed to a point or a line has none.
    if (Double.isFinite(Points.length(normal))) {
      Side side =
          known.stream()
              .filter(each -> Vectors.dot(each.mean(mesh), normal) > SMOOTH)
              .findFirst()
              .orElseGet(() -> new Side(node));
      if (side.spots.isEmpty()) {
        known.add(side);
      }
      side.spots.add(spot);
    }
  }

  private static double[] at(Spot spot, Mesh placed) {
    Cell cell = placed.faceCell(spot.face);
    return cell.normal(cell.type().referenceNode(spot.local));
  }
}
