package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.text.Numbers;

/** The line x = 0 of an axisymmetric mesh, to within the tolerance of CAD and of mesh files. */
public final class SymmetryAxis {
  /**
   * A node is on the axis if its distance is within this share of its element's radial width, so
   * that the mesh could not resolve a hole of that size, and within {@link #OF_MESH}.
   */
  private static final double OF_ELEMENT = 1e-3;

  /** A fraction of the mesh's size. A wider hole may be intended, as for a thin wire. */
  private static final double OF_MESH = 2e-5;

  /** No node moves by more than this share of its distance to another, so no element collapses. */
  private static final double OF_SPACING = 0.1;

  /** A hole within this share of its elements' radial width may be a misplaced axis. */
  private static final double DOUBTFUL = 1e-2;

  /** The roundoff in a zero coordinate, as a fraction of a length. */
  private static final double ROUNDING = 1e-9;

  private SymmetryAxis() {}

  /** Whether a face of a mesh that has been through {@link #snap} lies on the axis. */
  public static boolean contains(Mesh mesh, int face) {
    BoundingBox extent = mesh.faceCell(face).extent();
    return Math.max(Math.abs(extent.low().get(0)), Math.abs(extent.high().get(0)))
        <= ROUNDING * extent.diagonal();
  }

  /** The mesh with the nodes that are very near the axis moved exactly on to it. */
  public static Mesh snap(Mesh mesh) {
    double size = mesh.extent().diagonal();
    double[] coordinates = mesh.coordinates().toArray();
    for (int node = 0; node < mesh.nodeCount(); node++) {
      double distance = Math.abs(mesh.coordinate(node, 0));
      if (distance <= OF_ELEMENT * ROUNDING * size
          || (distance <= OF_MESH * size && distance <= tolerance(mesh, node))) {
        coordinates[node * mesh.dimension()] = 0;
      }
    }
    Mesh snapped = mesh.withCoordinates(Doubles.adopt(coordinates));
    double least = snapped.extent().low().get(0);
    if (least < 0) {
      throw new BadMesh(
          "x is the radius in an axisymmetric case, but the mesh reaches x = "
              + Numbers.brief(least)
              + "; keep it at x >= 0");
    }
    return snapped;
  }

  /** Whether a face runs along the axis, off it by far less than its element could resolve. */
  public static boolean isNearlyOn(Mesh mesh, int face) {
    BoundingBox extent = mesh.faceCell(face).extent();
    return !contains(mesh, face)
        && extent.high().get(0)
            <= DOUBTFUL
                * Math.min(extent.width(1), mesh.cell(Faces.element(face)).extent().width(0));
  }

  /** How far from the axis the elements at a node allow it to be. */
  private static double tolerance(Mesh mesh, int node) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    double width = 0;
    double spacing = Double.POSITIVE_INFINITY;
    for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
      Cell cell = mesh.cell(elementsAt.column(at));
      width = Math.max(width, cell.extent().width(0));
      for (int local = 0; local < cell.type().nodeCount(); local++) {
        double apart = Points.distance(cell.point(local), mesh.point(node));
        spacing = apart > ROUNDING * width ? Math.min(spacing, apart) : spacing;
      }
    }
    return Math.min(OF_ELEMENT * width, OF_SPACING * spacing);
  }
}
