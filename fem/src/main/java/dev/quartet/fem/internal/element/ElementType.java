package dev.quartet.fem.internal.element;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The isoparametric element types. Each is defined by a shape, the corners that each further node
 * lies midway between, and the monomials that it spans. Nodes are in VTK's order, except for the
 * orientation of a wedge. The types from TRI7 to HEX125 are for collocation, and do not occur in
 * mesh files.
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
          + " xyyzz xxyzz xxyyzz"),
  TRI7(TRI6),
  TET11(TET10),
  HEX21(HEX20),
  BAR4(Shape.LINE, 3),
  BAR5(Shape.LINE, 4),
  QUAD16(Shape.QUADRILATERAL, 3),
  QUAD25(Shape.QUADRILATERAL, 4),
  HEX64(Shape.HEXAHEDRON, 3),
  HEX125(Shape.HEXAHEDRON, 4),
  WEDGE18(
      Shape.WEDGE,
      32,
      "01 12 20 34 45 53 03 14 25 0143 1254 2035",
      "1 x y xx xy yy z xz yz xxz xyz yyz zz xzz yzz xxzz xyzz yyzz"),
  PYRAMID13(
      Shape.PYRAMID, 27, "01 12 23 30 04 14 24 34", "1 x y z xx yy zz xy yz xz xyr xxyr xyyr"),
  /** VTK has no such cell, so it is given to VTK without the node at the centre of its base. */
  PYRAMID14(
      Shape.PYRAMID,
      27,
      "01 12 23 30 04 14 24 34 0123",
      "1 x y z xx yy zz xy yz xz xyr xxyr xyyr xxyyrr");

  /**
   * Face numbers beyond those of the shape: the front and back of a thin element, then each single
   * node.
   */
  public static final int FRONT = 6;

  public static final int BACK = 7;
  public static final int FIRST_NODE = 8;

  private static final Map<ElementType, Basis> BASES = new ConcurrentHashMap<>();
  private static final Map<ElementType, List<Side>> SIDES = new ConcurrentHashMap<>();

  private record Side(ElementType type, List<Integer> nodes) {}

  private final Shape shape;
  private final int order;

  /** 0 if it is not standard. */
  private final int vtkType;

  /** The monomials of the element without its bubble, if it has one. */
  private final String monomials;

  /** For each node, its position as weights of the corners. */
  @SuppressWarnings("ImmutableEnumChecker") // Never handed out.
  private final double[][] shares;

  ElementType(Shape shape, int vtkType, String midNodes, String monomials) {
    this(
        shape, midNodes.isEmpty() ? 1 : 2, vtkType, monomials, NodeLayouts.midway(shape, midNodes));
  }

  /** Adds a central node and its bubble function to another type. */
  ElementType(ElementType plain) {
    this(plain.shape, 2, 0, plain.monomials, NodeLayouts.withCentre(plain.shares));
  }

  /** With evenly spaced nodes along each axis. */
  ElementType(Shape shape, int order) {
    this(shape, order, 0, NodeLayouts.monomials(shape, order), NodeLayouts.lattice(shape, order));
  }

  ElementType(Shape shape, int order, int vtkType, String monomials, double[][] shares) {
    this.shape = shape;
    this.order = order;
    this.vtkType = vtkType;
    this.monomials = monomials;
    this.shares = shares;
  }

  /** Finds a standard type. */
  public static Optional<ElementType> of(Shape shape, int nodeCount) {
    return standard().stream()
        .filter(type -> type.shape == shape && type.nodeCount() == nodeCount)
        .findFirst();
  }

  /** The element types that files and external codes support. */
  public static List<ElementType> standard() {
    return Arrays.stream(values()).filter(ElementType::isStandard).toList();
  }

  public boolean isStandard() {
    return vtkType != 0;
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

  /** The VTK cell type of the {@link #plain} element. */
  public int vtkType() {
    return plain().vtkType;
  }

  public int nodeCount() {
    return shares.length;
  }

  /** The number of steps from node to node along an edge. */
  public int order() {
    return order;
  }

  public boolean hasBubble() {
    return !isStandard() && order == 2;
  }

  /** The element on this one's corners. */
  public ElementType linear() {
    return of(shape, shape.cornerCount()).orElseThrow();
  }

  /** The standard element with the most nodes that uses only this one's first nodes. */
  public ElementType plain() {
    if (isStandard()) {
      return this;
    }
    return hasBubble() ? of(shape, nodeCount() - 1).orElseThrow() : linear();
  }

  public Basis basis() {
    Basis known = BASES.get(this);
    if (known != null) {
      return known;
    }
    known =
        hasBubble()
            ? plain().basis().with(Bubbles.inside(shape), shape.centre())
            : new Basis(referenceNodes(), monomials);
    BASES.putIfAbsent(this, known);
    return requireNonNull(BASES.get(this));
  }

  /** The trial functions of the element differential method. They need not be continuous. */
  public Basis collocationBasis() {
    return CollocationBases.of(this);
  }

  /** The corners that a node lies between. */
  public int[] cornersOf(int node) {
    return IntStream.range(0, shape.cornerCount())
        .filter(corner -> shares[node][corner] > 0)
        .toArray();
  }

  /** The weight of a corner in a node's position. */
  public double share(int node, int corner) {
    return shares[node][corner];
  }

  public double[] referenceNode(int node) {
    return place(shares[node], IntStream.range(0, shape.cornerCount()).toArray());
  }

  public double[][] referenceNodes() {
    return IntStream.range(0, nodeCount()).mapToObj(this::referenceNode).toArray(double[][]::new);
  }

  /** The nodes that are on none of the faces. */
  public IntStream innerNodes() {
    return IntStream.range(0, nodeCount())
        .filter(node -> cornersOf(node).length == shape.cornerCount());
  }

  /** For each of our nodes, its place in a file whose mid-nodes are listed as in this table. */
  public int[] placesIn(String theirMidNodes) {
    double[][] theirs = NodeLayouts.midway(shape, theirMidNodes);
    return Arrays.stream(shares)
        .mapToInt(
            ours ->
                IntStream.range(0, theirs.length)
                    .filter(i -> Arrays.equals(theirs[i], ours))
                    .findFirst()
                    .orElse(-1))
        .toArray();
  }

  /** The permutation of nodes that reverses the element's orientation. */
  public int[] mirror() {
    return Arrays.stream(shares).mapToInt(node -> nodeAt(place(node, shape.mirror))).toArray();
  }

  /** The number of a face after the element's orientation is reversed. */
  public int mirroredFace(int face) {
    if (face >= FIRST_NODE) {
      return FIRST_NODE + mirror()[face - FIRST_NODE];
    }
    return face >= FRONT ? FRONT + BACK - face : shape.mirroredFace(face);
  }

  /**
   * The {@link #plain} element's nodes in VTK's order. Up to VTK 9.6, which we follow, its wedge is
   * the mirror image of everyone else's.
   */
  public int[] vtkOrder() {
    ElementType inVtk = this == PYRAMID14 ? PYRAMID13 : plain();
    return shape == Shape.WEDGE ? mirror() : IntStream.range(0, inVtk.nodeCount()).toArray();
  }

  public ElementType faceType(int face) {
    if (face >= FIRST_NODE) {
      return POINT1;
    }
    return face >= FRONT ? this : sides().get(face).type;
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

  /** The node at a reference point, or -1. */
  public int nodeAt(double[] point) {
    return IntStream.range(0, nodeCount())
        .filter(node -> Points.distance(referenceNode(node), point) < 1e-9)
        .findFirst()
        .orElse(-1);
  }

  private List<Side> sides() {
    List<Side> known = SIDES.get(this);
    return known != null
        ? known
        : SIDES.computeIfAbsent(this, type -> Arrays.stream(shape.faces).map(this::side).toList());
  }

  /** The element type with the most nodes that all lie on the face with these corners. */
  private Side side(int[] corners) {
    Side richest = new Side(POINT1, List.of(corners[0]));
    for (ElementType type : values()) {
      if (type.dimension() == dimension() - 1
          && type.shape.cornerCount() == corners.length
          && type.order <= order) {
        List<Integer> nodes =
            Arrays.stream(type.shares).map(node -> nodeAt(place(node, corners))).toList();
        richest = nodes.contains(-1) ? richest : new Side(type, nodes);
      }
    }
    return richest;
  }

  private double[] place(double[] ofCorners, int[] corners) {
    double[] point = new double[dimension()];
    IntStream.range(0, corners.length)
        .forEach(i -> Vectors.addTo(point, ofCorners[i], shape.corners[corners[i]]));
    return point;
  }
}
