package dev.quartet.fem.internal.element;

import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * An isoparametric element: a shape, the corners that each further node lies midway between, and
 * the monomials that it spans. Nodes are in VTK's order, but for the turn of a wedge; all else
 * follows from the table.
 */
public enum ElementType {
  POINT1(Shape.POINT, 1, "", "1"),
  BAR2(Shape.LINE, 3, "", "1 x"),
  BAR3(Shape.LINE, 21, "01", "1 x xx"),
  TRI3(Shape.TRIANGLE, 5, "", "1 x y"),
  TRI6(Shape.TRIANGLE, 22, "01 12 20", "1 x y xx xy yy"),
  QUAD4(Shape.QUADRILATERAL, 9, "", "1 x y xy"),
  QUAD8(Shape.QUADRILATERAL, 23, "01 12 23 30", "1 x y xy xx yy xxy xyy"),
  QUAD9(Shape.QUADRILATERAL, 28, "01 12 23 30 0123", "1 x y xy xx yy xxy xyy xxyy"),
  TET4(Shape.TETRAHEDRON, 10, "", "1 x y z"),
  TET10(Shape.TETRAHEDRON, 24, "01 12 20 03 13 23", "1 x y z xx yy zz xy yz xz"),
  WEDGE6(Shape.WEDGE, 13, "", "1 x y z xz yz"),
  WEDGE15(
      Shape.WEDGE,
      26,
      "01 12 20 34 45 53 03 14 25",
      "1 x y xx xy yy z xz yz xxz xyz yyz zz xzz yzz"),
  PYRAMID5(Shape.PYRAMID, 14, "", "1 x y z xyr"),
  HEX8(Shape.HEXAHEDRON, 12, "", "1 x y z xy yz xz xyz"),
  HEX20(
      Shape.HEXAHEDRON,
      25,
      "01 12 23 30 45 56 67 74 04 15 26 37",
      "1 x y z xy yz xz xyz xx yy zz xxy xxz xyy yyz xzz yzz xxyz xyyz xyzz"),
  HEX27(
      Shape.HEXAHEDRON,
      29,
      "01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567",
      "1 x y z xy yz xz xyz xx yy zz xxy xxz xyy yyz xzz yzz xxyz xyyz xyzz xxyy yyzz xxzz xxyyz"
          + " xyyzz xxyzz xxyyzz");

  /**
   * Faces beyond those of the shape: the two broad sides of a thin element, then each node alone.
   */
  public static final int FRONT = 6;

  public static final int BACK = 7;
  public static final int FIRST_NODE = 8;

  private static final Map<ElementType, Basis> BASES = new ConcurrentHashMap<>();
  private static final Map<ElementType, List<Side>> SIDES = new ConcurrentHashMap<>();

  private record Side(ElementType type, List<Integer> nodes) {}

  private final Shape shape;
  private final int vtkType;
  private final String monomials;

  /** For each node a bit for each corner that it lies between. */
  @SuppressWarnings("ImmutableEnumChecker") // Never handed out.
  private final int[] cornerMasks;

  ElementType(Shape shape, int vtkType, String midNodes, String monomials) {
    this.shape = shape;
    this.vtkType = vtkType;
    this.monomials = monomials;
    cornerMasks = cornerMasks(shape, midNodes);
  }

  /** Reads a node order written as in this table: the corners, then the listed mid-nodes. */
  private static int[] cornerMasks(Shape shape, String midNodes) {
    IntList masks = new IntList();
    for (int corner = 0; corner < shape.cornerCount(); corner++) {
      masks.add(1 << corner);
    }
    for (String word : midNodes.isEmpty() ? new String[0] : midNodes.split(" ", -1)) {
      int mask = 0;
      for (int i = 0; i < word.length(); i++) {
        mask |= 1 << (word.charAt(i) - '0');
      }
      masks.add(mask);
    }
    return masks.toArray();
  }

  public static Optional<ElementType> of(Shape shape, int nodeCount) {
    return Arrays.stream(values())
        .filter(type -> type.shape == shape && type.nodeCount() == nodeCount)
        .findFirst();
  }

  /** The name in case files. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Shape shape() {
    return shape;
  }

  public int dimension() {
    return shape.dimension();
  }

  public int vtkType() {
    return vtkType;
  }

  public int nodeCount() {
    return cornerMasks.length;
  }

  public int order() {
    return nodeCount() > shape.cornerCount() ? 2 : 1;
  }

  /** The element on this one's corners. */
  public ElementType linear() {
    return of(shape, shape.cornerCount()).orElseThrow();
  }

  public Basis basis() {
    return BASES.computeIfAbsent(this, type -> new Basis(referenceNodes(), monomials));
  }

  /** The corners that a node lies midway between. */
  public int[] cornersOf(int node) {
    return IntStream.range(0, shape.cornerCount())
        .filter(corner -> (cornerMasks[node] >> corner & 1) == 1)
        .toArray();
  }

  public double[] referenceNode(int node) {
    return shape.centreOf(cornersOf(node));
  }

  public double[][] referenceNodes() {
    return IntStream.range(0, nodeCount()).mapToObj(this::referenceNode).toArray(double[][]::new);
  }

  /** For each of our nodes, its place in a file whose mid-nodes are listed as in this table. */
  public int[] placesIn(String theirMidNodes) {
    List<Integer> theirs = Arrays.stream(cornerMasks(shape, theirMidNodes)).boxed().toList();
    return Arrays.stream(cornerMasks).map(theirs::indexOf).toArray();
  }

  /** The order of nodes that turns the element inside out. */
  public int[] mirror() {
    return IntStream.range(0, nodeCount())
        .map(node -> nodeBetween(cornersOf(node), shape.mirror))
        .toArray();
  }

  /** What a face is numbered once the element is turned inside out. */
  public int mirroredFace(int face) {
    return face >= FIRST_NODE
        ? FIRST_NODE + mirror()[face - FIRST_NODE]
        : face >= FRONT ? FRONT + BACK - face : shape.mirroredFace(face);
  }

  /** Our nodes in VTK's order, whose wedge is the mirror image of everyone else's. */
  public int[] vtkOrder() {
    return shape == Shape.WEDGE ? mirror() : IntStream.range(0, nodeCount()).toArray();
  }

  public ElementType faceType(int face) {
    return face >= FIRST_NODE ? POINT1 : face >= FRONT ? this : sides().get(face).type;
  }

  /** The element's nodes on a face, in the order of the face's own type. */
  public List<Integer> faceNodes(int face) {
    if (face >= FIRST_NODE) {
      return List.of(face - FIRST_NODE);
    }
    return face < FRONT
        ? sides().get(face).nodes
        : (face == FRONT ? IntStream.range(0, nodeCount()) : Arrays.stream(mirror()))
            .boxed()
            .toList();
  }

  /** A point of a face's reference cell, in the element's. */
  public double[] fromFace(int face, double[] pointOnFace) {
    double[] weights = faceType(face).linear().basis().at(pointOnFace, Basis.VALUE);
    double[] point = new double[dimension()];
    for (int i = 0; i < weights.length; i++) {
      Vectors.addTo(point, weights[i], referenceNode(faceNodes(face).get(i)));
    }
    return point;
  }

  private List<Side> sides() {
    List<Side> known = SIDES.get(this);
    return known != null
        ? known
        : SIDES.computeIfAbsent(this, type -> Arrays.stream(shape.faces).map(this::side).toList());
  }

  /** The richest element whose nodes are all found on the face with these corners. */
  private Side side(int[] corners) {
    Side richest = new Side(POINT1, List.of(corners[0]));
    for (ElementType type : values()) {
      if (type.dimension() == dimension() - 1 && type.shape.cornerCount() == corners.length) {
        List<Integer> nodes =
            IntStream.range(0, type.nodeCount())
                .mapToObj(node -> nodeBetween(type.cornersOf(node), corners))
                .toList();
        richest = nodes.contains(-1) ? richest : new Side(type, nodes);
      }
    }
    return richest;
  }

  private int nodeBetween(int[] corners, int[] renamed) {
    int mask = Arrays.stream(corners).map(corner -> 1 << renamed[corner]).sum();
    return IntStream.range(0, nodeCount())
        .filter(node -> cornerMasks[node] == mask)
        .findFirst()
        .orElse(-1);
  }
}
