package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.NodalCoefficient;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The distance from a flow's walls, and the height of the cells at the nearest wall. Both are
 * computed when first read, at the corner nodes of a mesh that need not be the flow's, and are
 * linear between them.
 */
final class WallDistance {
  /** Without a wall, the distance is this many times the size of the mesh. */
  private static final double FAR = 1e3;

  private final Domain flow;
  private final int[] walls;
  private final Domain reader;
  private final Vec centre;
  private @Nullable NodalValues values;
  private final NodalCoefficient distance = (element, node) -> values().distances[node];
  private final NodalCoefficient height = (element, node) -> values().heights[node];
  private final NodalCoefficient indicator = (element, node) -> values().indicators[node];

  @SuppressWarnings("ArrayRecordComponent") // It is private, and never compared.
  private record NodalValues(
      double[] distances, double[] heights, double[] indicators, double[] centres) {}

  WallDistance(Domain flow, int[] walls, Domain reader) {
    this.flow = flow;
    this.walls = walls;
    this.reader = reader;
    Mesh mesh = reader.mesh();
    centre =
        Vec.of(
            mesh.dimension(),
            axis -> {
              NodalCoefficient mean =
                  (element, node) -> values().centres[element * mesh.dimension() + axis];
              return mean.of();
            });
  }

  private double[] centres() {
    Mesh mesh = reader.mesh();
    double[] all = new double[mesh.elementCount() * mesh.dimension()];
    reader
        .elements()
        .forEach(
            element ->
                System.arraycopy(
                    meanOfCorners(mesh.cell(element)),
                    0,
                    all,
                    element * mesh.dimension(),
                    mesh.dimension()));
    return all;
  }

  int[] walls() {
    return walls.clone();
  }

  /** Whether a face of the reader lies on a wall. */
  boolean isWall(int face) {
    return reader.mesh() == flow.mesh()
        ? Arrays.binarySearch(walls, face) >= 0
        : Arrays.stream(reader.mesh().faceNodes(face))
            .allMatch(node -> values().indicators[node] > 0.99);
  }

  Domain flow() {
    return flow;
  }

  /** The mean of the corners of the reader's element. */
  Vec cellCentre() {
    return centre;
  }

  Expression distance() {
    return distance.of();
  }

  Expression cellHeight() {
    return height.of();
  }

  /** Falls from 1 on the walls to 0 across the cells beside them. */
  Expression indicator() {
    return indicator.of();
  }

  /** The distance of the flow that a point stands for. On a wall it is the wall law's offset. */
  Expression modelledDistance() {
    return distance().plus(indicator().times(cellHeight()).times(WallLaw.OFFSET));
  }

  /**
   * A cell at a wall stands for its part beyond the wall law's offset. This is its height over that
   * part's, by which the true gradients are steeper. In other cells it is 1.
   */
  Expression stretching(Calculus calculus) {
    Expression nearness = indicator().plus(calculus.grad(indicator()).length().times(cellHeight()));
    return Expression.select(
        Expression.constant(1e-3).lessThan(nearness),
        Expression.constant(1 / (1 - WallLaw.OFFSET)),
        Expression.ONE);
  }

  /** The largest distance at some nodes, but no more than the size of the mesh. */
  double largest(IntStream nodes) {
    return Math.min(
        flow.mesh().extent().diagonal(),
        nodes
            .mapToDouble(node -> values().distances[node] + WallLaw.OFFSET * values().heights[node])
            .max()
            .orElseThrow());
  }

  double largest() {
    return largest(IntStream.range(0, reader.mesh().nodeCount()));
  }

  private NodalValues values() {
    // The race is harmless: a record's fields are final.
    NodalValues known = values;
    return known != null ? known : computed();
  }

  private synchronized NodalValues computed() {
    if (values == null) {
      values = walls.length == 0 ? withoutWalls() : measured();
    }
    return values;
  }

  private NodalValues withoutWalls() {
    double[] far = new double[reader.mesh().nodeCount()];
    Arrays.fill(far, FAR * flow.mesh().extent().diagonal());
    return new NodalValues(far, new double[far.length], new double[far.length], centres());
  }

  private NodalValues measured() {
    Space corners = Space.linear(reader);
    double[] wallHeights = heightsAtWallCorners();
    Locator locator = Locator.ofFaces(flow.mesh(), Arrays.stream(walls));
    double[][] columns = new double[3][corners.size()];
    for (int index = 0; index < corners.size(); index++) {
      Locator.Location nearest = locator.locate(corners.point(index));
      double[] shares =
          nearest.cell().type().linear().basis().at(nearest.reference().toArray(), Basis.VALUE);
      double cell = 0;
      for (int local = 0; local < shares.length; local++) {
        cell += shares[local] * wallHeights[nearest.cell().node(local)];
      }
      columns[0][index] = nearest.distance();
      columns[1][index] = cell;
      // The slack is for a reader whose curved walls do not quite match the flow's.
      columns[2][index] = Math.max(0, Math.min(1, 1.5 - 4 * nearest.distance() / cell));
    }
    SparseMatrix toNodes = corners.toNodes();
    return new NodalValues(
        toNodes.times(columns[0], Workers.SERIAL),
        toNodes.times(columns[1], Workers.SERIAL),
        toNodes.times(columns[2], Workers.SERIAL),
        centres());
  }

  /** For each corner of a wall, the mean height of the cells on the wall's faces around it. */
  private double[] heightsAtWallCorners() {
    Mesh mesh = flow.mesh();
    double[] means = new double[mesh.nodeCount()];
    int[] counts = new int[means.length];
    for (int face : walls) {
      Cell base = mesh.faceCell(face);
      Cell cell = mesh.cell(Faces.element(face));
      double[] normal = base.normal(base.type().shape().centre());
      double[] rise = Vectors.minus(meanOfCorners(base), meanOfCorners(cell));
      int all = cell.type().shape().cornerCount();
      int onWall = base.type().shape().cornerCount();
      double mean = Math.abs(Vectors.dot(normal, rise)) * all / (all - onWall);
      for (int local = 0; local < onWall; local++) {
        int node = base.node(local);
        means[node] += (mean - means[node]) / ++counts[node];
      }
    }
    return means;
  }

  private static double[] meanOfCorners(Cell cell) {
    int count = cell.type().shape().cornerCount();
    double[] mean = new double[cell.point(0).length];
    IntStream.range(0, count).forEach(local -> Vectors.addTo(mean, 1.0 / count, cell.point(local)));
    return mean;
  }
}
