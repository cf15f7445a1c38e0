package dev.quartet.formats.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Extent;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshEdits;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes a mesh to solve on from what a file holds. */
final class MeshAssembly {
  /** A mesh is flat if it is no thicker than this share of its size. */
  private static final double FLAT = 1e-9;

  private final RawMesh raw;
  private final int topDimension;

  MeshAssembly(RawMesh raw) {
    this.raw = raw;
    topDimension =
        raw.blocks().stream()
            .filter(block -> block.count() > 0)
            .mapToInt(RawMesh.Block::dimension)
            .max()
            .orElse(0);
  }

  Mesh build() {
    if (topDimension < 2) {
      throw new BadMesh(
          "the file has no surface or volume elements; once it has physical groups, Gmsh saves only"
              + " what is in one");
    }
    Mesh body = body();
    Map<Label, IntList> named = new LinkedHashMap<>();
    for (RawMesh.Block block : raw.blocks()) {
      if (block.dimension() == topDimension - 1 && block.type().isPresent()) {
        IntList faces = facesOf(block, body);
        block
            .groups()
            .forEach(
                group ->
                    named.computeIfAbsent(group, key -> new IntList()).addAll(faces.toArray()));
      }
    }
    Mesh whole =
        body.withBoundaries(
            named.entrySet().stream()
                .map(
                    entry ->
                        new Boundary(entry.getKey(), Arrays.stream(entry.getValue().toArray())))
                .toList());
    return Orientation.turnEach(flattened(MeshEdits.keep(whole, element -> true)));
  }

  private Mesh body() {
    List<RawMesh.Block> blocks =
        raw.blocks().stream()
            .filter(block -> block.dimension() == topDimension && block.count() > 0)
            .toList();
    Map<Label, Long> sizes = new LinkedHashMap<>();
    blocks.forEach(
        block ->
            block.groups().forEach(group -> sizes.merge(group, (long) block.count(), Long::sum)));
    List<Label> regions = List.copyOf(sizes.keySet());
    Elements.Builder elements = new Elements.Builder();
    IntList regionOf = new IntList();
    for (RawMesh.Block block : blocks) {
      // An element has one region: of overlapping groups the smallest says most about it.
      int region =
          regions.indexOf(Collections.min(block.groups(), Comparator.comparing(sizes::get)));
      ElementType type =
          block
              .type()
              .orElseThrow(
                  () ->
                      new BadMesh(
                          "Quartet cannot solve on "
                              + block.typeName()
                              + " elements; mesh again with linear or quadratic ones"));
      for (int i = 0; i < block.count(); i++) {
        elements.add(type, block.element(i));
        regionOf.add(region);
      }
    }
    return new Mesh(3, raw.coordinates(), elements.build(), regionOf.toArray(), regions, List.of());
  }

  private static IntList facesOf(RawMesh.Block block, Mesh body) {
    IntList faces = new IntList();
    int corners = block.type().orElseThrow().shape().cornerCount();
    for (int i = 0; i < block.count(); i++) {
      faces.addAll(
          body.topology().facesWith(Arrays.copyOf(block.element(i), corners), block.dimension()));
    }
    return faces;
  }

  private Mesh flattened(Mesh mesh) {
    if (topDimension == 3) {
      return mesh;
    }
    Extent extent = mesh.extent();
    if (extent.width(2) > FLAT * extent.diagonal()) {
      throw new BadMesh(
          "the surface spans "
              + extent
              + "; a two-dimensional mesh must lie in a plane of constant z");
    }
    double[] coordinates = new double[2 * mesh.nodeCount()];
    Arrays.setAll(coordinates, i -> mesh.coordinate(i / 2, i % 2));
    return mesh.inDimension(2, Doubles.adopt(coordinates));
  }
}
