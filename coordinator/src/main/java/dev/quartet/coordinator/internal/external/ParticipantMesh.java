package dev.quartet.coordinator.internal.external;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.protocol.v1.MeshPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The points, and perhaps cells, that a participant has sent as its own mesh. */
final class ParticipantMesh {
  private final List<MeshPart> parts = new ArrayList<>();
  private long bytes;

  /** Returns false once the mesh is too large to be mapped in the available memory. */
  boolean add(MeshPart part) {
    parts.add(part);
    bytes += 100 + part.getSerializedSize();
    return bytes < Math.min(1L << 31, Runtime.getRuntime().maxMemory() / 16);
  }

  boolean isEmpty() {
    return parts.stream()
        .allMatch(part -> part.getCoordinatesCount() == 0 && part.getCellsCount() == 0);
  }

  /** Throws {@link BadMesh} if they are invalid. */
  Doubles coordinates(int dimension) {
    double[] coordinates =
        parts.stream()
            .flatMapToDouble(
                part ->
                    IntStream.range(0, part.getCoordinatesCount())
                        .mapToDouble(part::getCoordinates))
            .toArray();
    if (coordinates.length == 0
        || coordinates.length % dimension != 0
        || Vectors.firstNonFinite(coordinates) >= 0) {
      throw new BadMesh(
          "it has "
              + coordinates.length
              + " coordinates, and each point needs "
              + dimension
              + " finite ones");
    }
    return Doubles.adopt(coordinates);
  }

  /** The finite-element space on its cells of the highest dimension, if it has cells. */
  Optional<Space> space(int dimension, Doubles coordinates) {
    // A part may end within a cell, so each type's points are joined first.
    Map<ElementType, IntList> points = new EnumMap<>(ElementType.class);
    parts.forEach(
        part ->
            part.getCellsList()
                .forEach(
                    cells ->
                        cells
                            .getPointsList()
                            .forEach(
                                points.computeIfAbsent(
                                        type(cells.getVtkType(), dimension), key -> new IntList())
                                    ::add)));
    int top =
        points.keySet().stream()
            .filter(type -> points.getOrDefault(type, new IntList()).size() > 0)
            .mapToInt(ElementType::dimension)
            .max()
            .orElse(0);
    if (top == 0) {
      return Optional.empty();
    }
    Elements.Builder builder = new Elements.Builder();
    points.forEach(
        (type, list) -> {
          int[] nodes = list.toArray();
          if (nodes.length % type.nodeCount() != 0
              || Arrays.stream(nodes)
                  .anyMatch(node -> node < 0 || node >= coordinates.size() / dimension)) {
            throw new BadMesh(
                "its "
                    + type.label()
                    + " cells must have "
                    + type.nodeCount()
                    + " points each, numbered from 0 to "
                    + (coordinates.size() / dimension - 1));
          }
          for (int first = 0;
              first < nodes.length && type.dimension() == top;
              first += type.nodeCount()) {
            builder.add(type, Arrays.copyOfRange(nodes, first, first + type.nodeCount()));
          }
        });
    Elements elements = builder.build();
    Mesh mesh =
        new Mesh(
            dimension,
            coordinates,
            elements,
            new int[elements.count()],
            List.of(Label.named("participant")),
            List.of());
    return Optional.of(Space.isoparametric(Domain.whole(Orientation.reverseEachInverted(mesh))));
  }

  private static ElementType type(int vtkType, int dimension) {
    List<ElementType> usable =
        ElementType.standard().stream().filter(type -> type.dimension() <= dimension).toList();
    return usable.stream()
        .filter(type -> type.vtkType() == vtkType)
        .findFirst()
        .orElseThrow(
            () ->
                new BadMesh(
                    "it has cells of VTK type "
                        + vtkType
                        + ", and this case takes "
                        + Spelling.list(
                            usable.stream()
                                .map(ElementType::vtkType)
                                .distinct()
                                .sorted()
                                .toList())));
  }
}
