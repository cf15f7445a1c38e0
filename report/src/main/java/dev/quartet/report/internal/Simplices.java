package dev.quartet.report.internal;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Cuts elements into segments, triangles or tetrahedra that use all their nodes. */
final class Simplices {
  private static final Map<ElementType, int[][]> KNOWN = new ConcurrentHashMap<>();

  private Simplices() {}

  /** The simplices of a standard element type. The caller must not modify them. */
  static int[][] of(ElementType type) {
    int[][] known = KNOWN.get(type);
    if (known == null) {
      known = cut(type);
      KNOWN.put(type, known);
    }
    return known;
  }

  /**
   * The corners of a quadratic element are cut off first. The rest is convex, so it can be divided
   * as a cone from any node.
   */
  private static int[][] cut(ElementType type) {
    if (type.dimension() == 0) {
      return new int[][] {{0}};
    }
    int corners = type.shape().cornerCount();
    List<int[]> pieces = new ArrayList<>();
    List<int[]> hull = new ArrayList<>();
    for (int face = 0; face < type.shape().faceCount(); face++) {
      List<Integer> nodes = type.faceNodes(face);
      Arrays.stream(of(type.faceType(face)))
          .map(piece -> Arrays.stream(piece).map(nodes::get).toArray())
          .filter(
              piece -> type.order() == 1 || Arrays.stream(piece).allMatch(node -> node >= corners))
          .forEach(hull::add);
    }
    for (int corner = 0; corner < corners && type.order() > 1; corner++) {
      for (int[] base : simplicesOf(midSidesAt(corner, type))) {
        hull.add(base);
        pieces.add(cone(corner, base));
      }
    }
    // A node at the centre of a face is in no piece if the apex is another node of that face.
    int last = type.nodeCount() - 1;
    int outer = type.cornersOf(last).length > 2 ? last : type.order() > 1 ? corners : 0;
    int apex = type.innerNodes().findFirst().orElse(outer);
    hull.stream()
        .map(base -> cone(apex, base))
        .filter(piece -> size(piece, type) > 1e-9)
        .forEach(pieces::add);
    return pieces.toArray(new int[0][]);
  }

  private static int[] midSidesAt(int corner, ElementType type) {
    return IntStream.range(0, type.nodeCount())
        .filter(node -> type.cornersOf(node).length == 2 && type.share(node, corner) > 0)
        .toArray();
  }

  /** The four mid-side nodes around a pyramid's tip make two triangles. */
  private static List<int[]> simplicesOf(int[] ring) {
    return ring.length < 4
        ? List.of(ring)
        : List.of(new int[] {ring[0], ring[1], ring[2]}, new int[] {ring[0], ring[2], ring[3]});
  }

  private static int[] cone(int apex, int[] base) {
    return IntStream.concat(IntStream.of(apex), Arrays.stream(base)).toArray();
  }

  /** The simplex's volume in the reference element, times the factorial of the dimension. */
  static double size(int[] piece, ElementType type) {
    return Math.abs(
        Points.determinant(
            Arrays.stream(piece, 1, piece.length)
                .mapToObj(
                    node ->
                        Points.difference(type.referenceNode(node), type.referenceNode(piece[0])))
                .toArray(double[][]::new)));
  }
}
