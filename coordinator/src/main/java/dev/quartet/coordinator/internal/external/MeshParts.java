package dev.quartet.coordinator.internal.external;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.protocol.internal.FieldParts;
import dev.quartet.protocol.v1.MeshPart;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Divides a space's points and cells into gRPC messages. */
final class MeshParts {
  private static final int CELLS_PER_PART = 4096;

  private MeshParts() {}

  static void of(Space space, Consumer<MeshPart> receiver) {
    for (int first = 0; first < space.size(); first += FieldParts.VALUES_PER_PART) {
      MeshPart.Builder part = MeshPart.newBuilder();
      IntStream.range(first, Math.min(space.size(), first + FieldParts.VALUES_PER_PART))
          .forEach(index -> Arrays.stream(space.point(index)).forEach(part::addCoordinates));
      receiver.accept(part.build());
    }
    int[] ids = space.cells().toArray();
    for (int first = 0; first < ids.length; first += CELLS_PER_PART) {
      Map<ElementType, dev.quartet.protocol.v1.Cells.Builder> byType =
          new EnumMap<>(ElementType.class);
      for (int i = first; i < Math.min(ids.length, first + CELLS_PER_PART); i++) {
        Cell cell = space.cell(ids[i]);
        var cells =
            byType.computeIfAbsent(
                cell.type(),
                type -> dev.quartet.protocol.v1.Cells.newBuilder().setVtkType(type.vtkType()));
        Arrays.stream(cell.type().vtkOrder())
            .forEach(local -> cells.addPoints(space.indexAt(cell.node(local))));
      }
      MeshPart.Builder part = MeshPart.newBuilder();
      byType.values().forEach(part::addCells);
      receiver.accept(part.build());
    }
  }
}
