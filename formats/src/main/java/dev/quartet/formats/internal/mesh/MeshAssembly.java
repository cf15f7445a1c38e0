package dev.quartet.formats.internal.mesh;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshEdits;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes a mesh to solve on from what a file holds. */
public final class MeshAssembly {
  /**
   * A mesh is flat if it is no thicker than this share of its size, as single precision may leave
   * it.
   */
  private static final double FLAT = 1e-7;

  /**
   * CAD may leave it thicker: by this share of its size, if that is also small against the width of
   * each element.
   */
  private static final double NEARLY_FLAT = 1e-4;

  private static final double NEARLY_FLAT_ELEMENT = 1e-2;

  /** A mesh, with the place in the file of each of its nodes and elements. */
  public record Assembled(Mesh mesh, IntList nodes, IntList elements) {}

  private final RawMesh raw;
  private final CaseFiles.Needs needs;
  private final int top;
  private final BitSet usedNodes = new BitSet();

  /** For each of the file's elements, its number in the mesh, or -1. */
  private final int[] numbers;

  MeshAssembly(RawMesh raw, CaseFiles.Needs needs) {
    this.raw = raw;
    this.needs = needs;
    top = raw.topDimension();
    numbers = new int[raw.blocks().stream().mapToInt(RawMesh.Block::count).sum()];
  }

  Assembled build() {
    List<RawMesh.Block> blocks = raw.blocks().stream().filter(block -> block.count() > 0).toList();
    blocks.stream()
        .filter(
            block ->
                block.type().isEmpty()
                    && (isListed(block) || (needs.everywhere() && block.dimension() == top)))
        .findFirst()
        .ifPresent(
            block -> {
              throw new BadMesh(
                  "Quartet cannot solve on the "
                      + block.typeName()
                      + " elements of "
                      + block.groups().get(0)
                      + "; mesh it again with other elements, or leave it out of the materials and"
                      + " regions");
            });
    Set<RawMesh.Block> body = Collections.newSetFromMap(new IdentityHashMap<>());
    blocks.stream()
        .filter(block -> block.type().isPresent() && block.dimension() == top && top > 0)
        .forEach(body::add);
    body.forEach(this::useNodes);
    // Shells before bars, which may only trace a shell's edges.
    for (int dimension = top - 1; dimension > 0; dimension--) {
      int own = dimension;
      List<RawMesh.Block> structures =
          blocks.stream()
              .filter(
                  block ->
                      block.type().isPresent() && block.dimension() == own && isStructure(block))
              .toList();
      structures.forEach(this::useNodes);
      body.addAll(structures);
    }
    if (body.isEmpty()) {
      throw new BadMesh(
          "the file has no elements to solve on"
              + (blocks.isEmpty()
                  ? ""
                  : ", only "
                      + Spelling.list(
                          blocks.stream().map(RawMesh.Block::typeName).distinct().toList()))
              + "; export its volumes or surfaces too (once it has physical groups, Gmsh saves only"
              + " what is in one)");
    }
    IntList elements = new IntList();
    Mesh plain = elementsOf(body, elements);
    requireMatchingFaces(plain);
    SetFactors factors = new SetFactors(raw, plain, numbers);
    List<Boundary> boundaries =
        boundaries(
            plain,
            blocks.stream().filter(block -> block.dimension() < top).toList(),
            body,
            factors);
    Mesh whole =
        MeshEdits.keep(
            plain.withBoundaries(boundaries, plain.metadata().withFactors(factors.all())),
            element -> true);
    IntList nodes = new IntList();
    usedNodes.stream().forEach(nodes::add);
    return new Assembled(Orientation.reverseEachInverted(flattened(whole)), nodes, elements);
  }

  /** A .vtu file has no 14-node pyramid, so it may put a 13-node one on a face with 9 nodes. */
  private static void requireMatchingFaces(Mesh mesh) {
    if (!mesh.elements().types().contains(ElementType.PYRAMID13)) {
      return;
    }
    int base = ElementType.PYRAMID13.shape().faceCount() - 1;
    for (int element = 0; element < mesh.elementCount(); element++) {
      int opposite =
          mesh.type(element) == ElementType.PYRAMID13
              ? mesh.topology().opposite(Faces.of(element, base))
              : -1;
      if (opposite >= 0 && mesh.faceNodes(opposite).length == ElementType.QUAD9.nodeCount()) {
        throw new BadMesh(
            "the pyramid13 near "
                + Points.describe(mesh.cell(element).centre())
                + " lacks the node at the centre of its neighbour's face, so they would not join;"
                + " use pyramid14, in a Gmsh or Exodus II file");
      }
    }
  }

  private void useNodes(RawMesh.Block block) {
    IntStream.range(0, block.nodes().size()).forEach(i -> usedNodes.set(block.nodes().get(i)));
  }

  private boolean isListed(RawMesh.Block block) {
    return block.groups().stream()
        .anyMatch(
            group ->
                needs.regions().contains(group.name())
                    || (block.standing() == RawMesh.Role.BLOCK
                        && needs.regions().contains(String.valueOf(group.id()))));
  }

  /**
   * Whether bars or shells are part of the body. Those that only trace its faces or edges are
   * boundaries.
   */
  private boolean isStructure(RawMesh.Block block) {
    // A number that a solid's group has too means the solid.
    boolean listed =
        isListed(block)
            && raw.blocks().stream()
                .noneMatch(
                    other ->
                        other.dimension() == top
                            && other.groups().stream()
                                .anyMatch(
                                    group ->
                                        block.groups().stream()
                                            .anyMatch(own -> own.name().equals(group.name()))));
    boolean reachesOut =
        IntStream.range(0, block.nodes().size())
            .anyMatch(i -> !usedNodes.get(block.nodes().get(i)));
    return listed
        || (block.standing() != RawMesh.Role.INCIDENTAL && reachesOut)
        || (block.standing() == RawMesh.Role.BLOCK && needs.thin());
  }

  private Mesh elementsOf(Set<RawMesh.Block> body, IntList origins) {
    Map<Label, Long> sizes = new LinkedHashMap<>();
    raw.blocks().stream()
        .filter(body::contains)
        .forEach(
            block ->
                block
                    .groups()
                    .forEach(group -> sizes.merge(group, (long) block.count(), Long::sum)));
    Map<Label, Integer> regions = new LinkedHashMap<>();
    sizes.keySet().forEach(label -> regions.put(label, regions.size()));
    // An element has one region. Of overlapping groups, one that the case lists counts, and then
    // the smallest.
    Comparator<Label> preference =
        Comparator.<Label, Boolean>comparing(group -> !needs.regions().contains(group.name()))
            .thenComparing(group -> requireNonNull(sizes.get(group)));
    Elements.Builder elements = new Elements.Builder();
    IntList regionOf = new IntList();
    Arrays.fill(numbers, -1);
    Set<Label> incomplete = new HashSet<>();
    int first = 0;
    for (RawMesh.Block block : raw.blocks()) {
      int region = -1;
      if (body.contains(block)) {
        Label chosen = Collections.min(block.groups(), preference);
        region = requireNonNull(regions.get(chosen));
        if (block.standing() == RawMesh.Role.SET) {
          block.groups().stream()
              .filter(group -> !group.equals(chosen) && !needs.regions().contains(group.name()))
              .forEach(incomplete::add);
        }
      }
      for (int i = 0; i < block.count() && region >= 0; i++) {
        elements.add(block.type().orElseThrow(), block.element(i));
        numbers[first + i] = origins.size();
        origins.add(first + i);
        regionOf.add(region);
      }
      first += block.count();
    }
    return new Mesh(
        3,
        raw.coordinates(),
        elements.build(),
        regionOf.toArray(),
        // Under the set's own name, a monitor would cover less than the set without a word.
        regions.keySet().stream()
            .map(label -> incomplete.contains(label) ? Label.named(label.name() + "_rest") : label)
            .toList(),
        List.of(),
        raw.metadata().select(IntStream.range(0, raw.nodeCount()).toArray(), origins.toArray()));
  }

  /**
   * Side sets first; then elements that lie on faces; then sets of nodes, under names still free.
   */
  private List<Boundary> boundaries(
      Mesh mesh, List<RawMesh.Block> thin, Set<RawMesh.Block> body, SetFactors factors) {
    Map<Label, IntList> faces = new LinkedHashMap<>();
    for (RawMesh.Group set : raw.sideSets()) {
      IntList target = faces.computeIfAbsent(set.label(), label -> new IntList());
      Arrays.stream(set.members().toArray())
          .flatMap(face -> inBody(face, mesh))
          .forEach(target::add);
      factors.addSideSet(set);
    }
    Map<Label, IntList> nodeSets = new LinkedHashMap<>();
    raw.nodeSets()
        .forEach(
            set ->
                nodeSets
                    .computeIfAbsent(set.label(), label -> new IntList())
                    .addAll(set.members().toArray()));
    Set<Label> sideSets = Set.copyOf(faces.keySet());
    for (RawMesh.Block block : thin) {
      int[] lain =
          IntStream.range(0, block.count()).flatMap(i -> facesUnder(block, i, mesh)).toArray();
      for (Label group : block.groups()) {
        if (lain.length > 0
            && (block.dimension() == top - 1 || block.standing() != RawMesh.Role.INCIDENTAL)) {
          faces
              .computeIfAbsent(distinct(group, sideSets, "block_"), label -> new IntList())
              .addAll(lain);
        } else if (!body.contains(block) && block.standing() != RawMesh.Role.INCIDENTAL) {
          nodeSets.computeIfAbsent(group, label -> new IntList()).addAll(block.nodes().toArray());
        }
      }
    }
    Set<Label> taken = Set.copyOf(faces.keySet());
    raw.nodeSets()
        .forEach(set -> factors.addNodeSet(set, distinct(set.label(), taken, "nodeset_")));
    nodeSets.forEach(
        (label, nodes) ->
            faces
                .computeIfAbsent(distinct(label, taken, "nodeset_"), key -> new IntList())
                .addAll(spannedBy(nodes, mesh)));
    return faces.entrySet().stream()
        .map(entry -> new Boundary(entry.getKey(), Arrays.stream(entry.getValue().toArray())))
        .toList();
  }

  /** A broad side of a shell that is not solved on stands for the face that it lies on. */
  private IntStream inBody(int face, Mesh mesh) {
    int element = Faces.element(face);
    if (numbers[element] >= 0) {
      return IntStream.of(Faces.of(numbers[element], Faces.local(face)));
    }
    for (RawMesh.Block block : raw.blocks()) {
      if (element < block.count()) {
        return Faces.isFrontOrBack(face) ? facesUnder(block, element, mesh) : IntStream.empty();
      }
      element -= block.count();
    }
    return IntStream.empty();
  }

  private static IntStream facesUnder(RawMesh.Block block, int element, Mesh mesh) {
    return block.type().stream()
        .map(type -> Arrays.copyOf(block.element(element), type.shape().cornerCount()))
        .flatMapToInt(
            corners -> Arrays.stream(mesh.topology().facesWith(corners, block.dimension())));
  }

  /** Sets of different kinds often share numbers and names. The earlier kind keeps them. */
  private static Label distinct(Label label, Set<Label> taken, String prefix) {
    boolean numberTaken = taken.stream().anyMatch(other -> other.id() == label.id());
    boolean nameTaken =
        taken.stream().anyMatch(other -> other.name().equals(label.name()))
            || (numberTaken && label.hasNumber(label.name()));
    return new Label(
        nameTaken ? prefix + label.name() : label.name(), numberTaken ? Label.NO_ID : label.id());
  }

  /**
   * The faces, outer or between regions, that have only nodes of a set; and its other nodes singly.
   */
  private int[] spannedBy(IntList nodes, Mesh mesh) {
    BitSet members = new BitSet();
    BitSet elements = new BitSet();
    Arrays.stream(nodes.toArray()).filter(usedNodes::get).forEach(members::set);
    members.stream()
        .forEach(node -> mesh.topology().elementsAt().forEachColumn(node, elements::set));
    int[] faces =
        elements.stream()
            .flatMap(
                element ->
                    IntStream.range(0, mesh.type(element).shape().faceCount())
                        .map(local -> Faces.of(element, local)))
            .filter(face -> Arrays.stream(mesh.faceNodes(face)).allMatch(members::get))
            .filter(mesh.topology()::isInterface)
            .toArray();
    Arrays.stream(faces)
        .forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(members::clear));
    Domain whole = Domain.whole(mesh);
    return IntStream.concat(
            Arrays.stream(faces),
            members.stream().map(node -> whole.seenFrom(node, element -> true)))
        .toArray();
  }

  /**
   * A flat mesh loses its third coordinate, and its elements the broad sides that only shells have.
   */
  private Mesh flattened(Mesh mesh) {
    boolean planar = top < 3 && !needs.solid() && isFlat(mesh);
    Mesh result = mesh;
    if (planar) {
      double[] coordinates = new double[2 * mesh.nodeCount()];
      Arrays.setAll(coordinates, i -> mesh.coordinate(i / 2, i % 2));
      result = mesh.inDimension(2, Doubles.adopt(coordinates));
    }
    int thin = result.dimension() - 1;
    return result.withBoundaries(
        mesh.boundaries().stream()
            .map(
                boundary ->
                    new Boundary(
                        boundary.label(),
                        boundary
                            .faces()
                            .filter(
                                face ->
                                    !Faces.isFrontOrBack(face)
                                        || mesh.type(Faces.element(face)).dimension() == thin)))
            .filter(boundary -> !boundary.isEmpty())
            .toList());
  }

  private static boolean isFlat(Mesh mesh) {
    BoundingBox extent = mesh.extent();
    return extent.width(2) <= FLAT * extent.diagonal()
        || (extent.width(2) <= NEARLY_FLAT * extent.diagonal()
            && IntStream.range(0, mesh.elementCount())
                .mapToObj(mesh::cell)
                .allMatch(cell -> cell.extent().width(2) <= NEARLY_FLAT_ELEMENT * width(cell)));
  }

  /** The length of a bar, and about the shorter side of a plate. */
  private static double width(Cell cell) {
    return cell.type().dimension() == 2 ? cell.size() / cell.extent().diagonal() : cell.size();
  }
}
