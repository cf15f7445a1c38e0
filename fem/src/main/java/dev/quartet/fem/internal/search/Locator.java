package dev.quartet.fem.internal.search;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds the element or face, among some, that holds a point or is nearest to it. */
public final class Locator {
  /** A curved cell may bulge past the box of its nodes by this share of the box. */
  private static final double BULGE = 0.15;

  /**
   * The nearest point of the nearest cell.
   *
   * @param id the element or face
   * @param reference where that point is within the cell
   */
  public record Location(int id, Cell cell, Doubles reference, double distance) {}

  private final int[] ids;
  private final IntFunction<Cell> cells;
  private final BoxTree tree;

  private Locator(
      Mesh mesh, int[] ids, IntFunction<Cell> cells, IntFunction<int[]> nodesOf, boolean curved) {
    this.ids = ids;
    this.cells = cells;
    int dimension = mesh.dimension();
    double[] boxes = new double[2 * dimension * ids.length];
    for (int i = 0; i < ids.length; i++) {
      int[] nodes = nodesOf.apply(ids[i]);
      BoundingBox box =
          BoundingBox.of(
              dimension, nodes.length, (local, axis) -> mesh.coordinate(nodes[local], axis));
      for (int axis = 0; axis < dimension; axis++) {
        double margin = (curved ? BULGE : 1e-9) * box.width(axis);
        boxes[2 * dimension * i + axis] = box.low().get(axis) - margin;
        boxes[2 * dimension * i + dimension + axis] = box.high().get(axis) + margin;
      }
    }
    tree = new BoxTree(dimension, boxes);
  }

  public static Locator ofElements(Mesh mesh, IntStream elements) {
    return new Locator(
        mesh, elements.toArray(), mesh::cell, mesh.elements()::nodes, isCurved(mesh));
  }

  /** Locates a single point without building a tree of all elements. */
  public static Location nearestElement(Mesh mesh, IntStream elements, double[] point) {
    int[] all = elements.toArray();
    int[] near = Arrays.stream(all).filter(element -> surrounds(mesh, element, point)).toArray();
    return ofElements(mesh, Arrays.stream(near.length > 0 ? near : all)).locate(point);
  }

  private static boolean surrounds(Mesh mesh, int element, double[] point) {
    for (int axis = 0; axis < point.length; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int local = 0; local < mesh.type(element).nodeCount(); local++) {
        double coordinate = mesh.coordinate(mesh.elements().node(element, local), axis);
        low = Math.min(low, coordinate);
        high = Math.max(high, coordinate);
      }
      if (Math.max(low - point[axis], point[axis] - high) > BULGE * (high - low)) {
        return false;
      }
    }
    return true;
  }

  public static Locator ofFaces(Mesh mesh, IntStream faces) {
    return new Locator(mesh, faces.toArray(), mesh::faceCell, mesh::faceNodes, isCurved(mesh));
  }

  private static boolean isCurved(Mesh mesh) {
    return mesh.elements().types().stream().anyMatch(type -> type.order() > 1);
  }

  /** There must be at least one cell. */
  public Location locate(double[] point) {
    Location[] best = new Location[1];
    // Most points lie within a cell, which is much cheaper to show than which cell is nearest.
    tree.search(
        point,
        0,
        (item, reach) -> {
          Cell cell = cells.apply(ids[item]);
          Optional<double[]> inside =
              cell.type().dimension() < point.length
                  ? Optional.empty()
                  : cell.invert(point)
                      .filter(reference -> cell.type().shape().excess(reference) <= 1e-10);
          inside.ifPresent(
              reference -> best[0] = new Location(ids[item], cell, Doubles.adopt(reference), 0));
          return inside.isPresent() ? -1 : reach;
        });
    if (best[0] == null) {
      tree.search(
          point,
          Double.POSITIVE_INFINITY,
          (item, reach) -> {
            Cell cell = cells.apply(ids[item]);
            double[] reference = cell.nearest(point);
            double distance = Points.distance(cell.position(reference), point);
            if (best[0] == null || distance < reach) {
              best[0] = new Location(ids[item], cell, Doubles.adopt(reference), distance);
            }
            return Math.min(reach, distance);
          });
    }
    return best[0];
  }

  /** Visits the elements or faces whose boxes come within reach of a box. */
  public void near(BoundingBox box, double reach, IntConsumer action) {
    tree.near(box, reach, item -> action.accept(ids[item]));
  }
}
