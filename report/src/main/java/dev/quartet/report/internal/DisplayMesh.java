package dev.quartet.report.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A mesh simplified for drawing: simplices on few enough points to be numbered in 16 bits. */
final class DisplayMesh {
  static final int MOST_POINTS = 1 << 16;

  /** What a list of simplices is for. */
  enum Kind {
    TETRAHEDRA,
    /** Two-dimensional elements, and the outer faces of three-dimensional ones. */
    TRIANGLES,
    BARS,
    /** The sides of the elements that can be seen. */
    EDGES,
    /** The outer sides of elements of two dimensions. */
    OUTLINE
  }

  /** Simplices: their points side by side, and the element that each belongs to. */
  private record Pieces(IntList points, IntList elements) {}

  private final Mesh mesh;
  private final VertexClustering clusters;
  private final List<Map<Kind, Pieces>> byRegion;
  private final Map<Kind, Set<Long>> seen = new EnumMap<>(Kind.class);

  DisplayMesh(Mesh mesh, int[] outerFaces, int pointLimit) {
    this.mesh = mesh;
    clusters = new VertexClustering(mesh, outerFaces, pointLimit);
    byRegion =
        Stream.<Map<Kind, Pieces>>generate(() -> new EnumMap<>(Kind.class))
            .limit(mesh.regions().size())
            .toList();
    for (int element = 0; element < mesh.elementCount(); element++) {
      add(element, mesh.type(element), mesh.elements().nodes(element), Kind.BARS);
    }
    for (int face : outerFaces) {
      ElementType type = mesh.type(Faces.element(face));
      if (type.dimension() > 1 && Faces.local(face) < ElementType.FRONT) {
        add(
            Faces.element(face),
            type.faceType(Faces.local(face)),
            mesh.faceNodes(face),
            Kind.OUTLINE);
      }
    }
    seen.clear();
  }

  VertexClustering clusters() {
    return clusters;
  }

  /** The points of a region's simplices, each as often as it occurs. */
  IntStream pointsOf(int region) {
    return byRegion.get(region).values().stream()
        .flatMapToInt(pieces -> Arrays.stream(pieces.points.toArray()));
  }

  long bytes() {
    return 3L * Float.BYTES * clusters.count()
        + byRegion.stream()
                .flatMap(lists -> lists.values().stream())
                .mapToLong(pieces -> (long) pieces.points.size() + pieces.elements.size())
                .sum()
            * Short.BYTES;
  }

  private void add(int element, ElementType given, int[] nodes, Kind ofLine) {
    ElementType type = clusters.drawn(given);
    Kind kind =
        type.dimension() == 3 ? Kind.TETRAHEDRA : type.dimension() == 2 ? Kind.TRIANGLES : ofLine;
    for (int[] piece : Simplices.of(type)) {
      addSimplex(element, kind, piece, nodes);
    }
    for (int side = 0;
        kind == Kind.TRIANGLES && clusters.isExact() && side < type.shape().faceCount();
        side++) {
      add(
          element,
          type.faceType(side),
          type.faceNodes(side).stream().mapToInt(local -> nodes[local]).toArray(),
          Kind.EDGES);
    }
  }

  /** Adds a simplex, unless it is degenerate or a duplicate. */
  private void addSimplex(int element, Kind kind, int[] piece, int[] nodes) {
    int[] points = new int[piece.length];
    for (int i = 0; i < points.length; i++) {
      points[i] = clusters.point(nodes[piece[i]]);
    }
    Arrays.sort(points);
    long key = points[0];
    for (int i = 1; i < points.length; i++) {
      if (points[i] == points[i - 1]) {
        return;
      }
      key = key * MOST_POINTS + points[i];
    }
    boolean mayRepeat = kind == Kind.EDGES || !clusters.isExact();
    // The factor is odd, so keys stay distinct, and it spreads their hashes.
    if (points.length > 1
        && (!mayRepeat
            || seen.computeIfAbsent(kind, all -> new HashSet<>()).add(key * 0x9e3779b97f4a7c15L))) {
      Pieces pieces =
          byRegion
              .get(mesh.region(element))
              .computeIfAbsent(kind, all -> new Pieces(new IntList(), new IntList()));
      pieces.points.addAll(points);
      pieces.elements.add(element);
    }
  }

  /**
   * Writes fields into the current JSON object. Points are relative to an origin, to keep their
   * precision.
   */
  void write(Optional<char[]> activeFrames, JsonGenerator json) throws IOException {
    double[] origin = Arrays.copyOf(mesh.extent().low().toArray(), 3);
    double[] points = new double[3 * clusters.count()];
    Arrays.setAll(
        points,
        i ->
            i % 3 < mesh.dimension()
                ? mesh.coordinate(clusters.node(i / 3), i % 3) - origin[i % 3]
                : 0);
    json.writeNumberField("dimension", mesh.dimension());
    json.writeNumberField("nodes", mesh.nodeCount());
    json.writeNumberField("elements", mesh.elementCount());
    PageJson.writeNumbers(json, "origin", origin);
    PageJson.writeFloats(json, "points", points);
    json.writeArrayFieldStart("regions");
    for (Map<Kind, Pieces> lists : byRegion) {
      json.writeStartObject();
      for (Map.Entry<Kind, Pieces> list : lists.entrySet()) {
        Pieces pieces = list.getValue();
        PageJson.writeShorts(
            json, Types.label(list.getKey()), pieces.points.size(), pieces.points::get);
        if (activeFrames.isPresent()) {
          PageJson.writeShorts(
              json,
              "lives of " + Types.label(list.getKey()),
              pieces.elements.size(),
              i -> activeFrames.get()[pieces.elements.get(i)]);
        }
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
