package dev.quartet.fem.internal.mesh;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Raises the order of a mesh's elements by adding nodes, and converts them back to types that files
 * support.
 */
public final class OrderElevation {
  /** The weights of corners in a node's position are multiples of 1 over this. */
  private static final int FINENESS = 1728;

  private final Mesh mesh;
  private final DoubleStream.Builder added = DoubleStream.builder();

  /** For each type and node, its corners and their weights in units of 1/{@link #FINENESS}. */
  private final Map<ElementType, int[][]> cornerWeights = new EnumMap<>(ElementType.class);

  /** For each corner node, the addresses that start with it: the length, the address, the node. */
  private final long[][] known;

  private final Map<List<ElementType>, double[][]> weights = new HashMap<>();
  private int nodeCount;

  private OrderElevation(Mesh mesh) {
    this.mesh = mesh;
    nodeCount = mesh.nodeCount();
    known = new long[nodeCount][];
    Arrays.fill(known, new long[0]);
  }

  /** Gives linear elements nodes midway along their sides. */
  public static Mesh quadratic(Mesh mesh) {
    // Faces get a node at their centre only if every element can have one. Wedges get none unless
    // the mesh has some already.
    boolean serendipity =
        hasAny(mesh, ElementType.HEX20, ElementType.WEDGE15, ElementType.PYRAMID13)
            || (hasAny(mesh, ElementType.WEDGE6)
                && !hasAny(mesh, ElementType.HEX27, ElementType.WEDGE18, ElementType.PYRAMID14));
    return to(
        mesh,
        type ->
            type.order() > 1
                ? type
                : switch (type.shape()) {
                  case POINT -> type;
                  case LINE -> ElementType.BAR3;
                  case TRIANGLE -> ElementType.TRI6;
                  case QUADRILATERAL -> serendipity ? ElementType.QUAD8 : ElementType.QUAD9;
                  case TETRAHEDRON -> ElementType.TET10;
                  case WEDGE -> serendipity ? ElementType.WEDGE15 : ElementType.WEDGE18;
                  case HEXAHEDRON -> serendipity ? ElementType.HEX20 : ElementType.HEX27;
                  case PYRAMID -> serendipity ? ElementType.PYRAMID13 : ElementType.PYRAMID14;
                });
  }

  private static boolean hasAny(Mesh mesh, ElementType... types) {
    return Arrays.stream(types).anyMatch(mesh.elements().types()::contains);
  }

  /** Gives solids a node inside too, if they can have one. */
  public static Mesh centred(Mesh mesh) {
    return to(
        quadratic(mesh),
        type ->
            type.dimension() < mesh.dimension()
                ? type
                : switch (type) {
                  case TRI6 -> ElementType.TRI7;
                  case QUAD8 -> ElementType.QUAD9;
                  case TET10 -> ElementType.TET11;
                  case HEX20 -> ElementType.HEX21;
                  default -> type;
                });
  }

  /** Cubic or quartic. */
  public static Mesh ofOrder(Mesh mesh, int order) {
    return to(
        mesh,
        type ->
            Arrays.stream(ElementType.values())
                .filter(other -> other.shape() == type.shape() && other.order() == order)
                .findFirst()
                .orElseThrow(
                    () ->
                        new BadMesh(
                            "only bars, quadrilaterals and bricks can be of order "
                                + order
                                + ", and the mesh has "
                                + type.label()
                                + "; use order 2")));
  }

  static Mesh to(Mesh mesh, UnaryOperator<ElementType> raising) {
    Map<ElementType, ElementType> raised =
        mesh.elements().types().stream().collect(Collectors.toMap(type -> type, raising));
    return raised.entrySet().stream().allMatch(change -> change.getKey() == change.getValue())
        ? mesh
        : new OrderElevation(mesh).apply(type -> requireNonNull(raised.get(type)));
  }

  private Mesh apply(UnaryOperator<ElementType> raising) {
    for (int element = 0; element < mesh.elementCount(); element++) {
      int[] nodes = mesh.elements().nodes(element);
      for (int local = mesh.type(element).shape().cornerCount(); local < nodes.length; local++) {
        remember(address(mesh.type(element), local, nodes), nodes[local]);
      }
    }
    Elements.Builder elements = new Elements.Builder();
    for (int element = 0; element < mesh.elementCount(); element++) {
      ElementType type = raising.apply(mesh.type(element));
      elements.add(type, nodes(mesh.type(element), mesh.elements().nodes(element), type));
    }
    Mesh raised =
        mesh.withNodes(
            Doubles.adopt(
                DoubleStream.concat(Arrays.stream(mesh.coordinates().toArray()), added.build())
                    .toArray()),
            elements.build());
    // Beyond order 2 the mid-side nodes that there were have other places, or none.
    return raised.elements().types().stream().allMatch(type -> type.order() <= 2)
        ? raised
        : MeshEdits.keep(
            raised.withBoundaries(
                mesh.boundaries().stream()
                    .map(boundary -> boundary.mapFaces(face -> moved(face, raised)))
                    .toList()),
            element -> true);
  }

  private int moved(int face, Mesh raised) {
    return Faces.isNode(face)
        ? Domain.whole(raised).seenFrom(mesh.faceNodes(face)[0], element -> true)
        : face;
  }

  private int[] nodes(ElementType old, int[] oldNodes, ElementType type) {
    double[][] table =
        weights.computeIfAbsent(
            List.of(old, type),
            key ->
                Arrays.stream(type.referenceNodes())
                    .map(point -> old.basis().at(point, Basis.VALUE))
                    .toArray(double[][]::new));
    int[] nodes = Arrays.copyOf(oldNodes, type.nodeCount());
    for (int local = type.shape().cornerCount(); local < nodes.length; local++) {
      long[] address = address(type, local, nodes);
      nodes[local] = find(address);
      if (nodes[local] < 0) {
        nodes[local] = addNode(oldNodes, table[local]);
        remember(address, nodes[local]);
      }
    }
    return nodes;
  }

  private int addNode(int[] oldNodes, double[] shares) {
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      double first = mesh.coordinate(oldNodes[0], axis);
      double offset = 0;
      for (int i = 1; i < oldNodes.length; i++) {
        offset += shares[i] * (mesh.coordinate(oldNodes[i], axis) - first);
      }
      added.add(first + offset);
    }
    return nodeCount++;
  }

  /** The node at an address, or -1. The latest one counts. */
  private int find(long[] address) {
    long[] list = known[(int) (address[0] / FINENESS)];
    int node = -1;
    for (int at = 0; at < list.length; at += (int) list[at] + 2) {
      int end = at + 1 + (int) list[at];
      if (Arrays.equals(list, at + 1, end, address, 0, address.length)) {
        node = (int) list[end];
      }
    }
    return node;
  }

  private void remember(long[] address, int node) {
    if (find(address) != node) {
      int corner = (int) (address[0] / FINENESS);
      int at = known[corner].length;
      long[] list = Arrays.copyOf(known[corner], at + address.length + 2);
      list[at] = address.length;
      System.arraycopy(address, 0, list, at + 1, address.length);
      list[list.length - 1] = node;
      known[corner] = list;
    }
  }

  /**
   * A key for a node that is the same in every element that has it: the corners that it lies
   * between, with their weights.
   */
  private long[] address(ElementType type, int local, int[] nodes) {
    int[] pairs = cornerWeights.computeIfAbsent(type, OrderElevation::cornerWeights)[local];
    long[] address = new long[pairs.length / 2];
    for (int i = 0; i < address.length; i++) {
      address[i] = (long) nodes[pairs[2 * i]] * FINENESS + pairs[2 * i + 1];
    }
    Arrays.sort(address);
    return address;
  }

  private static int[][] cornerWeights(ElementType type) {
    return IntStream.range(0, type.nodeCount())
        .mapToObj(
            local ->
                Arrays.stream(type.cornersOf(local))
                    .flatMap(
                        corner ->
                            IntStream.of(
                                corner, (int) Math.round(FINENESS * type.share(local, corner))))
                    .toArray())
        .toArray(int[][]::new);
  }

  /** With standard elements on the same nodes: those of high order are cut into linear ones. */
  public static Mesh plain(Mesh mesh) {
    if (mesh.elements().types().stream().allMatch(ElementType::isStandard)) {
      return mesh;
    }
    Map<ElementType, List<int[]>> cuts =
        mesh.elements().types().stream()
            .collect(Collectors.toMap(type -> type, OrderElevation::pieces));
    Elements.Builder elements = new Elements.Builder();
    IntList regions = new IntList();
    int[] firstPiece = new int[mesh.elementCount()];
    for (int element = 0; element < mesh.elementCount(); element++) {
      int[] nodes = mesh.elements().nodes(element);
      firstPiece[element] = regions.size();
      for (int[] piece : requireNonNull(cuts.get(mesh.type(element)))) {
        elements.add(
            mesh.type(element).plain(), Arrays.stream(piece).map(local -> nodes[local]).toArray());
        regions.add(mesh.region(element));
      }
    }
    Mesh cut =
        new Mesh(
            mesh.dimension(),
            mesh.coordinates(),
            elements.build(),
            regions.toArray(),
            mesh.regions(),
            List.of(),
            regions.size() == mesh.elementCount()
                ? mesh.metadata()
                : mesh.metadata()
                    .select(IntStream.range(0, mesh.nodeCount()).toArray(), new int[0]));
    IntFunction<IntStream> parts =
        face -> {
          ElementType type = mesh.type(Faces.element(face));
          List<int[]> pieces = requireNonNull(cuts.get(type));
          return Faces.isNode(face)
              ? IntStream.of(Domain.whole(cut).seenFrom(mesh.faceNodes(face)[0], element -> true))
                  .filter(found -> found >= 0)
              : IntStream.range(0, pieces.size())
                  .filter(
                      k ->
                          type.plain().faceNodes(Faces.local(face)).stream()
                              .allMatch(
                                  local ->
                                      type.faceNodes(Faces.local(face))
                                          .contains(pieces.get(k)[local])))
                  .map(k -> Faces.of(firstPiece[Faces.element(face)] + k, Faces.local(face)));
        };
    return cut.withBoundaries(
        mesh.boundaries().stream()
            .map(boundary -> new Boundary(boundary.label(), boundary.faces().flatMap(parts)))
            .toList());
  }

  private static List<int[]> pieces(ElementType type) {
    if (type.order() <= 2) {
      return List.of(IntStream.range(0, type.plain().nodeCount()).toArray());
    }
    double[][] corners = type.linear().referenceNodes();
    return Arrays.stream(type.referenceNodes())
        .map(
            low ->
                Arrays.stream(corners)
                    .mapToInt(
                        corner ->
                            type.nodeAt(
                                Vectors.plus(
                                    low,
                                    1.0 / type.order(),
                                    Points.difference(corner, corners[0]))))
                    .toArray())
        .filter(piece -> Arrays.stream(piece).allMatch(node -> node >= 0))
        .toList();
  }
}
