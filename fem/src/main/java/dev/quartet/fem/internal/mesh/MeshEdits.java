package dev.quartet.fem.internal.mesh;

import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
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
        mesh.metadata());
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
    // A node stays in its set if any remaining element has it.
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
        mesh.metadata().select(usedNodes.stream().toArray(), kept));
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
