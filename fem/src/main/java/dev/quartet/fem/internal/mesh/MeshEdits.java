package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Changes to which elements a mesh has, and to the regions that they are in. */
public final class MeshEdits {
  private MeshEdits() {}

  /** Moves the chosen elements to a region, which is added if it is new. */
  public static Mesh assignRegion(Mesh mesh, String name, IntPredicate chosen) {
    List<Label> regions = new ArrayList<>(mesh.regions());
    int known = regions.stream().map(Label::name).toList().indexOf(name);
    int region = known >= 0 ? known : regions.size();
    if (known < 0) {
      regions.add(Label.named(name));
    }
    int[] regionOf = new int[mesh.elementCount()];
    Arrays.setAll(regionOf, element -> chosen.test(element) ? region : mesh.region(element));
    return new Mesh(
        mesh.dimension(),
        mesh.coordinates(),
        mesh.elements(),
        regionOf,
        regions,
        mesh.boundaries(),
        mesh.details());
  }

  /** The chosen elements, without the nodes, regions and boundaries that are left unused. */
  public static Mesh keep(Mesh mesh, IntPredicate chosen) {
    int[] kept = IntStream.range(0, mesh.elementCount()).filter(chosen).toArray();
    int[] newElement = new int[mesh.elementCount()];
    Arrays.fill(newElement, -1);
    BitSet usedNodes = new BitSet();
    BitSet usedRegions = new BitSet();
    for (int i = 0; i < kept.length; i++) {
      newElement[kept[i]] = i;
      mesh.elements().forEachNode(kept[i], usedNodes::set);
      usedRegions.set(mesh.region(kept[i]));
    }
    if (kept.length == mesh.elementCount()
        && usedNodes.cardinality() == mesh.nodeCount()
        && usedRegions.cardinality() == mesh.regions().size()) {
      return mesh.withBoundaries(
          mesh.boundaries().stream().filter(boundary -> !boundary.isEmpty()).toList());
    }
    Domain whole = Domain.whole(mesh);
    // A node of a set stays for as long as any element has it.
    IntUnaryOperator survivor =
        face ->
            !Faces.isNode(face) || newElement[Faces.element(face)] >= 0
                ? face
                : whole.seenFrom(mesh.faceNodes(face)[0], chosen);
    int[] newNode = ranks(usedNodes);
    int[] newRegion = ranks(usedRegions);
    int dimension = mesh.dimension();
    double[] coordinates = new double[usedNodes.cardinality() * dimension];
    usedNodes.stream()
        .forEach(
            node ->
                mesh.coordinates()
                    .copyTo(node * dimension, coordinates, newNode[node] * dimension, dimension));
    Elements.Builder elements = new Elements.Builder();
    for (int element : kept) {
      int[] nodes = mesh.elements().nodes(element);
      Arrays.setAll(nodes, i -> newNode[nodes[i]]);
      elements.add(mesh.type(element), nodes);
    }
    return new Mesh(
        dimension,
        Doubles.adopt(coordinates),
        elements.build(),
        Arrays.stream(kept).map(element -> newRegion[mesh.region(element)]).toArray(),
        usedRegions.stream().mapToObj(mesh.regions()::get).toList(),
        mesh.boundaries().stream()
            .map(
                boundary ->
                    boundary
                        .mapFaces(survivor)
                        .mapFaces(
                            face -> Faces.of(newElement[Faces.element(face)], Faces.local(face))))
            .filter(boundary -> !boundary.isEmpty())
            .toList(),
        mesh.details().select(usedNodes.stream().toArray(), kept));
  }

  /** Gives linear elements nodes midway along their sides. */
  public static Mesh quadratic(Mesh mesh) {
    List<ElementType> types = mesh.elements().types();
    if (types.stream().allMatch(type -> type.order() == 2)) {
      return mesh;
    }
    // Nodes at the centres of faces would have no partner on a wedge or a serendipity element.
    boolean serendipity =
        types.contains(ElementType.HEX20)
            || types.stream().anyMatch(type -> type.shape() == Shape.WEDGE);
    DoubleStream.Builder added = DoubleStream.builder();
    Map<List<Integer>, Integer> between = new HashMap<>();
    for (int element = 0; element < mesh.elementCount(); element++) {
      ElementType type = mesh.type(element);
      int[] nodes = mesh.elements().nodes(element);
      for (int local = type.shape().cornerCount(); local < nodes.length; local++) {
        between.put(cornerNodes(type, local, nodes), nodes[local]);
      }
    }
    int[] nodeCount = {mesh.nodeCount()};
    Elements.Builder elements = new Elements.Builder();
    for (int element = 0; element < mesh.elementCount(); element++) {
      ElementType type =
          mesh.type(element).order() == 2
              ? mesh.type(element)
              : raised(mesh.type(element), serendipity);
      int[] nodes = Arrays.copyOf(mesh.elements().nodes(element), type.nodeCount());
      for (int local = mesh.type(element).nodeCount(); local < nodes.length; local++) {
        nodes[local] =
            between.computeIfAbsent(
                cornerNodes(type, local, nodes),
                corners -> {
                  for (int axis = 0; axis < mesh.dimension(); axis++) {
                    int along = axis;
                    added.add(
                        corners.stream().mapToDouble(node -> mesh.coordinate(node, along)).sum()
                            / corners.size());
                  }
                  return nodeCount[0]++;
                });
      }
      elements.add(type, nodes);
    }
    return mesh.withNodes(
        Doubles.adopt(
            DoubleStream.concat(Arrays.stream(mesh.coordinates().toArray()), added.build())
                .toArray()),
        elements.build());
  }

  private static ElementType raised(ElementType type, boolean serendipity) {
    return switch (type.shape()) {
      case POINT -> type;
      case LINE -> ElementType.BAR3;
      case TRIANGLE -> ElementType.TRI6;
      case QUADRILATERAL -> serendipity ? ElementType.QUAD8 : ElementType.QUAD9;
      case TETRAHEDRON -> ElementType.TET10;
      case WEDGE -> ElementType.WEDGE15;
      case HEXAHEDRON -> serendipity ? ElementType.HEX20 : ElementType.HEX27;
      case PYRAMID ->
          throw new BadMesh("pyramids have no quadratic form; mesh the part without them");
    };
  }

  private static List<Integer> cornerNodes(ElementType type, int local, int[] nodes) {
    return Arrays.stream(type.cornersOf(local))
        .map(corner -> nodes[corner])
        .sorted()
        .boxed()
        .toList();
  }

  private static int[] ranks(BitSet members) {
    int[] ranks = new int[members.length()];
    int count = 0;
    for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
      ranks[i] = count++;
    }
    return ranks;
  }
}
