package dev.quartet.fem.internal.mesh;

import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.text.Numbers;

/** The line x = 0 of an axisymmetric mesh, to within the rounding of a mapped mesh. */
public final class Axis {
  private static final double ROUNDING = 1e-9;

  private Axis() {}

  public static boolean holds(Mesh mesh, int face) {
    Extent extent = mesh.faceCell(face).extent();
    return Math.max(Math.abs(extent.low().get(0)), Math.abs(extent.high().get(0)))
        <= ROUNDING * extent.diagonal();
  }

  /** The mesh with the nodes that all but lie on the axis put exactly there. */
  public static Mesh snap(Mesh mesh) {
    Extent extent = mesh.extent();
    double reach = 1e-3 * ROUNDING * extent.diagonal();
    if (extent.low().get(0) < -ROUNDING * extent.diagonal()) {
      throw new BadMesh(
          "x is the radius in an axisymmetric case, but the mesh reaches x = "
              + Numbers.brief(extent.low().get(0))
              + "; keep it at x >= 0");
    }
    double[] coordinates = mesh.coordinates().toArray();
    for (int at = 0; at < coordinates.length; at += mesh.dimension()) {
      coordinates[at] = coordinates[at] < reach ? 0 : coordinates[at];
    }
    return mesh.withCoordinates(Doubles.adopt(coordinates));
  }
}
