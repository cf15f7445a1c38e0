package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.model.internal.physics.Advection;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the impermeable walls of a flow among the faces of a subsystem that reads its velocity. */
final class FlowWalls {
  private FlowWalls() {}

  static IntPredicate in(
      Domain reader, PlacedSubsystem flow, String velocity, List<PlacedSubsystem> subsystems) {
    Optional<Advection> advection = flow.advection(velocity);
    if (advection.isEmpty()) {
      return face -> false;
    }
    Set<Integer> walls =
        Arrays.stream(advection.get().impermeableFaces(flow.domain()))
            .boxed()
            .collect(Collectors.toCollection(HashSet::new));
    // An outside code may open a face that the case leaves as a wall.
    subsystems.stream()
        .filter(
            other ->
                advection.get().openingFields().stream()
                    .anyMatch(field -> other.field(field).isPresent()))
        .flatMap(other -> other.surface().stream())
        .forEach(
            surface ->
                Arrays.stream(FieldConnector.facesAgainst(flow.domain(), surface))
                    .forEach(walls::remove));
    if (walls.isEmpty() || reader.mesh() == flow.domain().mesh()) {
      return walls::contains;
    }
    Locator locator = Locator.ofFaces(flow.domain().mesh(), flow.domain().outerFaces());
    return face -> {
      Cell cell = reader.mesh().faceCell(face);
      Quadrature points = PointSet.GAUSS.on(cell.type());
      return IntStream.range(0, points.size())
          .mapToObj(q -> locator.locate(cell.position(points.point(q))))
          .allMatch(
              nearest ->
                  walls.contains(nearest.id())
                      && nearest.distance() <= FieldConnector.AGAINST * cell.extent().diagonal());
    };
  }
}
