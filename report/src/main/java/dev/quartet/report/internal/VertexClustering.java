package dev.quartet.report.internal;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Simplifies a mesh for drawing by choosing representative nodes: all nodes, the corners, or one in
 * each cell of a grid.
 */
final class VertexClustering {
  /** The region of a node that lies in several. */
  private static final int SHARED = -1;

  private static final int UNUSED = -2;
  private static final double MOST_CELLS = 1 << 24;

  private final Mesh mesh;
  private final boolean linear;
  private final int[] regions;
  private final int[] pointOf;
  private final IntList nodes = new IntList();
  private final boolean exact;

  VertexClustering(Mesh mesh, int[] outerFaces, int limit) {
    this.mesh = mesh;
    linear = mesh.nodeCount() > limit;
    regions = new int[mesh.nodeCount()];
    Arrays.fill(regions, UNUSED);
    for (int element = 0; element < mesh.elementCount(); element++) {
      ElementType type = mesh.type(element);
      for (int local = (linear ? type.shape().cornerCount() : type.nodeCount()) - 1;
          local >= 0;
          local--) {
        int node = mesh.elements().node(element, local);
        regions[node] =
            regions[node] == UNUSED || regions[node] == mesh.region(element)
                ? mesh.region(element)
                : SHARED;
      }
    }
    pointOf = new int[regions.length];
    int[] used =
        IntStream.range(0, regions.length).filter(node -> regions[node] != UNUSED).toArray();
    exact = used.length <= limit;
    if (exact) {
      nodes.addAll(used);
      IntStream.range(0, used.length).forEach(point -> pointOf[used[point]] = point);
    } else {
      BitSet outer = new BitSet();
      Arrays.stream(outerFaces)
          .forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(outer::set));
      gather(used, cellsOf(used, limit), outer);
    }
  }

  /** Whether every element keeps its shape. */
  boolean isExact() {
    return exact;
  }

  /** The type as which an element or a face is drawn. */
  ElementType drawn(ElementType type) {
    return linear ? type.linear() : type;
  }

  int count() {
    return nodes.size();
  }

  int node(int point) {
    return nodes.get(point);
  }

  int point(int node) {
    return pointOf[node];
  }

  /**
   * Assigns nodes to the cells of roughly the finest grid in which at most {@code limit} cells are
   * occupied.
   */
  private int[] cellsOf(int[] used, int limit) {
    BoundingBox extent = mesh.extent();
    int[] cells = new int[used.length];
    for (double spacing = extent.diagonal() / limit; ; spacing *= 1.03) {
      int[] counts = new int[mesh.dimension()];
      double total = 1;
      for (int axis = 0; axis < counts.length; axis++) {
        // A thin plate keeps both its sides.
        counts[axis] = (int) Math.max(2, Math.ceil(extent.width(axis) / spacing));
        total *= counts[axis];
      }
      if (total > Math.min(MOST_CELLS, 64.0 * limit)) {
        continue;
      }
      BitSet occupied = new BitSet();
      for (int i = 0; i < used.length; i++) {
        cells[i] = cell(used[i], extent, counts);
        occupied.set(cells[i]);
      }
      if (occupied.cardinality() <= limit) {
        return cells;
      }
      spacing *= Math.pow((double) occupied.cardinality() / limit, 1.0 / counts.length);
    }
  }

  private int cell(int node, BoundingBox extent, int[] counts) {
    int cell = 0;
    for (int axis = 0; axis < counts.length; axis++) {
      double share = (mesh.coordinate(node, axis) - extent.low().get(axis)) / extent.width(axis);
      cell = cell * counts[axis] + Math.min(counts[axis] - 1, (int) (share * counts[axis]));
    }
    return cell;
  }

  /**
   * Chooses each cell's node so that outlines are preserved. It prefers a node between regions,
   * then one on the surface, then the outermost.
   */
  private void gather(int[] used, int[] cells, BitSet outer) {
    BoundingBox extent = mesh.extent();
    double[] centre =
        Vectors.times(0.5, Vectors.plus(extent.low().toArray(), 1, extent.high().toArray()));
    double diagonal = extent.diagonal();
    int[] pointOfCell = new int[Arrays.stream(cells).max().orElseThrow() + 1];
    Arrays.fill(pointOfCell, -1);
    double[] best = new double[Math.min(used.length, pointOfCell.length)];
    for (int i = 0; i < used.length; i++) {
      int node = used[i];
      if (pointOfCell[cells[i]] < 0) {
        pointOfCell[cells[i]] = nodes.size();
        nodes.add(node);
      }
      pointOf[node] = pointOfCell[cells[i]];
      double claim =
          (regions[node] == SHARED ? 2 : 0)
              + (outer.get(node) ? 1 : 0)
              + Points.distance(mesh.point(node), centre) / diagonal;
      if (claim > best[pointOf[node]]) {
        best[pointOf[node]] = claim;
        nodes.set(pointOf[node], node);
      }
    }
  }
}
