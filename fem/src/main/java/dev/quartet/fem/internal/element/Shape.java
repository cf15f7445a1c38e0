package dev.quartet.fem.internal.element;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A reference cell. Simplices have unit legs; other axes run from -1 to 1. */
public enum Shape {
  POINT(new double[][] {{}}, new int[0][], new int[] {0}),
  LINE(new double[][] {{-1}, {1}}, new int[][] {{0}, {1}}, new int[] {1, 0}),
  TRIANGLE(
      new double[][] {{0, 0}, {1, 0}, {0, 1}},
      new int[][] {{0, 1}, {1, 2}, {2, 0}},
      new int[] {0, 2, 1}),
  QUADRILATERAL(
      new double[][] {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}},
      new int[][] {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
      new int[] {0, 3, 2, 1}),
  TETRAHEDRON(
      new double[][] {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
      new int[][] {{0, 1, 3}, {1, 2, 3}, {0, 3, 2}, {0, 2, 1}},
      new int[] {0, 2, 1, 3}),
  WEDGE(
      new double[][] {{0, 0, -1}, {1, 0, -1}, {0, 1, -1}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
      new int[][] {{0, 1, 4, 3}, {1, 2, 5, 4}, {0, 3, 5, 2}, {0, 2, 1}, {3, 4, 5}},
      new int[] {0, 2, 1, 3, 5, 4}),
  PYRAMID(
      new double[][] {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 0, 1}},
      new int[][] {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {0, 3, 2, 1}},
      new int[] {0, 3, 2, 1, 4}),
  HEXAHEDRON(
      new double[][] {
        {-1, -1, -1},
        {1, -1, -1},
        {1, 1, -1},
        {-1, 1, -1},
        {-1, -1, 1},
        {1, -1, 1},
        {1, 1, 1},
        {-1, 1, 1}
      },
      new int[][] {
        {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {0, 3, 2, 1}, {4, 5, 6, 7}
      },
      new int[] {0, 3, 2, 1, 4, 7, 6, 5});

  @SuppressWarnings("ImmutableEnumChecker") // The tables never leave this package.
  final double[][] corners;

  /**
   * The corners of each face, ordered so that its normal points outward. Faces are in Exodus's side
   * order.
   */
  @SuppressWarnings("ImmutableEnumChecker")
  final int[][] faces;

  /** The permutation of corners that reverses the cell's orientation. */
  @SuppressWarnings("ImmutableEnumChecker")
  final int[] mirror;

  Shape(double[][] corners, int[][] faces, int[] mirror) {
    this.corners = corners;
    this.faces = faces;
    this.mirror = mirror;
  }

  public int dimension() {
    return corners[0].length;
  }

  public int cornerCount() {
    return corners.length;
  }

  public int faceCount() {
    return faces.length;
  }

  /** A bit for each corner of a face. */
  public int cornerMask(int face) {
    int mask = 0;
    for (int corner : faces[face]) {
      mask |= 1 << corner;
    }
    return mask;
  }

  /** The number of a face after the cell's orientation is reversed. */
  int mirroredFace(int face) {
    int mask = Arrays.stream(faces[face]).map(corner -> 1 << mirror[corner]).sum();
    return IntStream.range(0, faces.length)
        .filter(other -> cornerMask(other) == mask)
        .findFirst()
        .orElseThrow();
  }

  public double[] centre() {
    return centreOf(IntStream.range(0, corners.length).toArray());
  }

  /**
   * The outward normal of a face. Its length is the face's area over that of the face's own
   * reference cell.
   */
  public double[] normal(int face) {
    int[] at = faces[face];
    if (dimension() == 1) {
      return corners[at[0]].clone();
    }
    double[] first = Points.difference(corners[at[1]], corners[at[0]]);
    if (dimension() == 2) {
      return new double[] {first[1] / 2, -first[0] / 2};
    }
    double[] second = Points.difference(corners[at[at.length - 1]], corners[at[0]]);
    return Vectors.times(at.length == 3 ? 1 : 0.25, Points.cross(first, second));
  }

  /** How far a reference point lies beyond the faces; negative inside. */
  public double excess(double[] point) {
    double excess = Double.NEGATIVE_INFINITY;
    for (int face = 0; face < faces.length; face++) {
      double[] normal = normal(face);
      excess =
          Math.max(
              excess,
              Vectors.dot(normal, Points.difference(point, corners[faces[face][0]]))
                  / Points.length(normal));
    }
    return excess;
  }

  /** The metric in which the cell is 2 long in every direction, whichever corner comes first. */
  public double metric(int i, int j) {
    int simplexAxes =
        switch (this) {
          case TRIANGLE, WEDGE -> 2;
          case TETRAHEDRON -> 3;
          default -> 0;
        };
    if (i < simplexAxes && j < simplexAxes) {
      return i == j ? 4 : 2;
    }
    if (i != j) {
      return 0;
    }
    return this == PYRAMID && i == 2 ? 4 : 1;
  }

  double[] centreOf(int[] someCorners) {
    double[] centre = new double[dimension()];
    for (int corner : someCorners) {
      Vectors.addTo(centre, 1.0 / someCorners.length, corners[corner]);
    }
    return centre;
  }
}
