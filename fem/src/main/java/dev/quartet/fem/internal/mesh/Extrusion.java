package dev.quartet.fem.internal.mesh;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Sweeps a planar mesh along z. */
public final class Extrusion {
  private static final Map<ElementType, ElementType> SOLIDS =
      Map.of(
          ElementType.TRI3,
          ElementType.WEDGE6,
          ElementType.TRI6,
          ElementType.WEDGE15,
          ElementType.QUAD4,
          ElementType.HEX8,
          ElementType.QUAD8,
          ElementType.HEX20,
          ElementType.QUAD9,
          ElementType.HEX27);

  private Extrusion() {}

  /** With a layer of elements between each two heights, and the boundaries zmin and zmax. */
  public static Mesh of(Mesh plane, double[] heights) {
    List<ElementType> types = plane.elements().types();
    if (plane.dimension() != 2 || !SOLIDS.keySet().containsAll(types)) {
      throw new BadMesh("only a planar mesh of triangles and quadrilaterals can be extruded");
    }
    int order = types.get(0).order();
    int layers = heights.length - 1;
    double[] coordinates =
        new double[Math.multiplyExact(3 * plane.nodeCount(), order * layers + 1)];
    for (int node = 0; node < coordinates.length / 3; node++) {
      int level = node / plane.nodeCount();
      plane.coordinates().copyTo(2 * (node % plane.nodeCount()), coordinates, 3 * node, 2);
      coordinates[3 * node + 2] =
          (heights[level / order] + heights[(level + order - 1) / order]) / 2;
    }
    Elements.Builder elements = new Elements.Builder();
    Map<ElementType, int[][]> origins = new EnumMap<>(ElementType.class);
    for (int element = 0; element < layers * plane.elementCount(); element++) {
      int base = element % plane.elementCount();
      int floor = order * (element / plane.elementCount());
      // A wedge has no nodes at the centres of its faces, so hexahedra beside it must have none
      // either.
      ElementType solid =
          plane.type(base) == ElementType.QUAD9 && types.contains(ElementType.TRI6)
              ? ElementType.HEX20
              : requireNonNull(SOLIDS.get(plane.type(base)));
      elements.add(
          solid,
          Arrays.stream(origins.computeIfAbsent(plane.type(base), type -> origins(type, solid)))
              .mapToInt(
                  origin ->
                      (floor + origin[1]) * plane.nodeCount()
                          + plane.elements().node(base, origin[0]))
              .toArray());
    }
    List<Boundary> boundaries = new ArrayList<>();
    for (Boundary side : plane.boundaries()) {
      boundaries.add(
          new Boundary(
              side.label(),
              side.faces()
                  .filter(face -> !Faces.isNode(face))
                  .flatMap(
                      face ->
                          IntStream.range(0, layers)
                              .map(layer -> face + Faces.of(layer * plane.elementCount(), 0)))));
    }
    for (int end = 0; end < 2; end++) {
      int top = end;
      boundaries.add(
          new Boundary(
              Label.named(end == 0 ? "zmin" : "zmax"),
              IntStream.range(0, plane.elementCount())
                  .map(
                      base ->
                          Faces.of(
                              base + top * (layers - 1) * plane.elementCount(),
                              plane.type(base).shape().faceCount() + top))));
    }
    int[] regions =
        IntStream.range(0, layers * plane.elementCount())
            .map(element -> plane.region(element % plane.elementCount()))
            .toArray();
    return MeshEdits.keep(
        new Mesh(
            3, Doubles.adopt(coordinates), elements.build(), regions, plane.regions(), boundaries),
        element -> true);
  }

  /** For each node of a solid, the node of the plane's element below it, and its level. */
  private static int[][] origins(ElementType flat, ElementType solid) {
    return Arrays.stream(solid.referenceNodes())
        .map(
            point ->
                new int[] {
                  IntStream.range(0, flat.nodeCount())
                      .filter(
                          node ->
                              Points.distance(flat.referenceNode(node), Arrays.copyOf(point, 2))
                                  < 1e-9)
                      .findFirst()
                      .orElseThrow(),
                  (int) Math.round(solid.order() * (point[2] + 1) / 2)
                })
        .toArray(int[][]::new);
  }
}
