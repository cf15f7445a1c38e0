package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rigid motion that maps one surface on to another that faces the opposite way, as for a
 * periodic boundary. It is the smallest rotation that aligns their mean normals, followed by a
 * translation.
 */
public final class RigidTransform {
  /** The relative difference that is allowed in position, against a face's size, and in area. */
  private static final double MISFIT = 0.03;

  private final Mesh mesh;
  private final Locator first;
  private final SurfaceMoments from;
  private final SurfaceMoments to;
  private final double[][] rotation;

  private static final class SurfaceMoments {
    final double[] centre;
    final double[] normal;
    final double area;

    SurfaceMoments(Mesh mesh, int[] faces) {
      double[] moment = new double[mesh.dimension()];
      double[] facing = new double[mesh.dimension()];
      double total = 0;
      for (int face : faces) {
        Cell cell = mesh.faceCell(face);
        Quadrature rule = Quadrature.of(cell.type().shape(), 2 * cell.type().order());
        for (int q = 0; q < rule.size(); q++) {
          double weight = rule.weight(q) * cell.jacobianDeterminant(rule.point(q));
          total += weight;
          Vectors.addTo(moment, weight, cell.position(rule.point(q)));
          Vectors.addTo(facing, weight, cell.normal(rule.point(q)));
        }
      }
      area = total;
      centre = Vectors.times(1 / area, moment);
      normal = Arrays.copyOf(Vectors.times(1 / Points.length(facing), facing), 3);
    }
  }

  /** Throws {@link BadMesh} if their areas differ. */
  public RigidTransform(Mesh mesh, int[] firstFaces, int[] secondFaces) {
    this.mesh = mesh;
    first = Locator.ofFaces(mesh, Arrays.stream(firstFaces));
    from = new SurfaceMoments(mesh, firstFaces);
    to = new SurfaceMoments(mesh, secondFaces);
    if (!(Math.abs(from.area - to.area) <= MISFIT * from.area)) {
      throw new BadMesh(
          "their sizes are " + Numbers.brief(from.area) + " and " + Numbers.brief(to.area));
    }
    double[] sine = Points.cross(to.normal, from.normal);
    double cosine = -Vectors.dot(from.normal, to.normal);
    double[] axis =
        Points.length(sine) > 1e-9
            ? Vectors.times(1 / Points.length(sine), sine)
            : new double[] {0, 0, 1};
    rotation = new double[3][3];
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        rotation[i][j] =
            (1 - cosine) * axis[i] * axis[j]
                + (i == j ? cosine : j == (i + 1) % 3 ? -sine[3 - i - j] : sine[3 - i - j]);
      }
    }
  }

  /**
   * An entry of the rotation matrix, which maps a vector on the first surface to one on the second.
   */
  public double rotationEntry(int onSecond, int onFirst) {
    return rotation[onSecond][onFirst];
  }

  /** Where a node of the second lies on the first. Throws {@link BadMesh} if it does not. */
  public Locator.Location original(int node) {
    double[] offset = Points.difference(mesh.point(node), to.centre);
    double[] point = from.centre.clone();
    IntStream.range(0, offset.length)
        .forEach(axis -> Vectors.addTo(point, offset[axis], rotation[axis]));
    Locator.Location found = Double.isFinite(Points.length(point)) ? first.locate(point) : null;
    if (found == null || found.distance() > MISFIT * found.cell().extent().diagonal()) {
      throw new BadMesh(
          "the point "
              + Points.describe(mesh.point(node))
              + " of the second has no matching point on the first");
    }
    return found;
  }
}
