package dev.quartet.fem.internal.search;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Geometric searches among the outer faces of solid elements, such as for wall thickness. Each face
 * is treated as flat.
 */
public final class OuterSurface {
  /** Two sides of a wall face opposite ways to within 45 degrees. */
  private static final double OPPOSITE = -0.7;

  /** Two meshes of one curved surface face opposite ways to within 30 degrees. */
  private static final double COINCIDENT = -0.866;

  /** The gap that rounding in CAD may leave between touching faces, as a share of their size. */
  private static final double ROUNDING = 2e-4;

  /**
   * A face as a flat disc.
   *
   * @param radius the distance from its centre to its furthest corner
   */
  public record Facet(int face, Doubles centre, Doubles normal, double radius) {}

  private final Mesh mesh;
  private final int[] faces;
  private final @Nullable Facet[] facets;
  private final BoxTree tree;

  /** Ignores the faces of bars and shells. */
  public OuterSurface(Mesh mesh, IntStream outerFaces) {
    this.mesh = mesh;
    int dimension = mesh.dimension();
    faces =
        outerFaces
            .filter(face -> mesh.type(Faces.element(face)).dimension() == dimension)
            .toArray();
    facets = new Facet[faces.length];
    double[] boxes = new double[2 * dimension * faces.length];
    for (int i = 0; i < faces.length; i++) {
      int[] nodes = mesh.faceNodes(faces[i]);
      BoundingBox box =
          BoundingBox.of(
              dimension, nodes.length, (local, axis) -> mesh.coordinate(nodes[local], axis));
      box.low().copyTo(0, boxes, 2 * dimension * i, dimension);
      box.high().copyTo(0, boxes, 2 * dimension * i + dimension, dimension);
    }
    tree = new BoxTree(dimension, boxes);
  }

  public int size() {
    return faces.length;
  }

  public int face(int index) {
    return faces[index];
  }

  public Facet facet(int index) {
    Facet known = facets[index];
    if (known == null) {
      Cell cell = mesh.faceCell(faces[index]);
      double[] centre = cell.centre();
      double radius =
          IntStream.range(0, cell.type().shape().cornerCount())
              .mapToDouble(corner -> Points.distance(cell.point(corner), centre))
              .max()
              .orElseThrow();
      known =
          new Facet(
              faces[index],
              Doubles.adopt(centre),
              Doubles.adopt(cell.normal(cell.type().shape().centre())),
              radius);
      facets[index] = known;
    }
    return known;
  }

  /** The distance through the body from a face to one opposite; empty if that is beyond reach. */
  public OptionalDouble thickness(int index, double reach) {
    Facet own = facet(index);
    double[] centre = own.centre.toArray();
    double[] normal = own.normal.toArray();
    IntList crossed = new IntList();
    tree.along(centre, Vectors.plus(centre, -reach, normal), ROUNDING * own.radius, crossed);
    return Arrays.stream(crossed.toArray())
        .mapToObj(this::facet)
        .mapToDouble(other -> depth(centre, normal, other))
        .filter(depth -> depth > ROUNDING * own.radius && depth <= reach)
        .min();
  }

  /** How far behind a point, along a normal, an opposite facet lies; negative if it does not. */
  private static double depth(double[] point, double[] normal, Facet other) {
    double cosine = Vectors.dot(normal, other.normal.toArray());
    if (!(cosine < OPPOSITE)) {
      return -1;
    }
    double depth =
        Vectors.dot(Points.difference(point, other.centre.toArray()), other.normal.toArray())
            / cosine;
    return Points.distance(Vectors.plus(point, -depth, normal), other.centre.toArray())
            <= other.radius
        ? depth
        : -1;
  }

  /** Finds a face that passes the test and touches the centre of a given one. */
  public OptionalInt touching(int index, IntPredicate countedFaces) {
    Facet own = facet(index);
    IntList near = new IntList();
    tree.near(new BoundingBox(own.centre, own.centre), own.radius / 2, near::add);
    return Arrays.stream(near.toArray())
        .filter(other -> countedFaces.test(faces[other]) && touches(own, facet(other)))
        .map(this::face)
        .min();
  }

  private boolean touches(Facet own, Facet other) {
    double cosine = Vectors.dot(own.normal.toArray(), other.normal.toArray());
    if (!(cosine < COINCIDENT)) {
      return false;
    }
    Cell cell = mesh.faceCell(other.face);
    double[] point = own.centre.toArray();
    double[] nearest = cell.nearest(point);
    double gap = Points.distance(cell.position(nearest), point);
    // Two chords of one curve are apart by up to an eighth of their length times their angle.
    double angle = Math.acos(Math.min(1, -Vectors.dot(own.normal.toArray(), cell.normal(nearest))));
    return gap
        <= 2 * Math.min(own.radius, other.radius) * ROUNDING
            + 2 * Math.max(own.radius, other.radius) * angle / 8;
  }
}
