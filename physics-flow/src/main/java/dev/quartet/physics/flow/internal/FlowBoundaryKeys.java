package dev.quartet.physics.flow.internal;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The keys of an entry in a flow's {@code boundaries}, and what they say about its faces. */
final class FlowBoundaryKeys {
  static final Key<List<Optional<Expression>>> VELOCITY =
      Key.optional(
          "velocity",
          Values.ANY.orNull().list().describedAs("vector"),
          "prescribes the velocity; a null component is free");
  static final Key<Expression> FLOW_RATE =
      Key.optional(
          "flow_rate",
          Values.OF_TIME,
          "the volume that enters in each unit of time, with the developed profile of the"
              + " cross-section");
  static final Key<Boolean> SLIP =
      Key.withDefault(
          "slip", Types.BOOLEAN, "false", "a wall without friction, of any slope or curvature");
  static final Key<Expression> INFLOW =
      Key.optional(
          "inflow",
          Values.OF_PLACE_AND_TIME,
          "prescribes the normal velocity, positive inward, and leaves the rest free");
  static final Key<Vec> TRACTION =
      Key.optional("traction", Values.VECTOR, "the force per area on the fluid");
  static final Key<Expression> PRESSURE =
      Key.optional("pressure", Values.ANY, "a normal stress, pushing");
  static final Key<Vec> SHEAR_STRESS =
      Key.optional(
          "shear_stress",
          Values.VECTOR.describedAs("value or vector"),
          "a force per area along the wall: in 2D one value, positive with the fluid on its left;"
              + " or a vector, less its normal part");
  static final Key<Expression> OUTFLOW =
      Key.optional(
          "outflow",
          Values.ANY,
          "the pressure at an outlet that a developed profile leaves undisturbed");

  static final Key<List<Section>> KEY =
      BoundaryKeys.key(
          "faces without an entry are walls, applied last; the axis is a line of symmetry",
          VELOCITY,
          FLOW_RATE,
          SLIP,
          INFLOW,
          TRACTION,
          PRESSURE,
          SHEAR_STRESS,
          OUTFLOW,
          UnilateralWalls.KEY,
          TurbulentInflow.INTENSITY,
          TurbulentInflow.LENGTH);

  private FlowBoundaryKeys() {}

  /** The boundaries whose entries may let fluid through. */
  static Stream<Name> namedOpenings(List<Section> entries) {
    return entries.stream()
        .filter(FlowBoundaryKeys::mayBeOpen)
        .flatMap(entry -> entry.get(BoundaryKeys.WHERE).stream());
  }

  /** Whether there is an outlet, and something other than buoyancy that drives the fluid to it. */
  static boolean isForced(List<Section> entries, boolean buoyant) {
    List<Section> open = entries.stream().filter(FlowBoundaryKeys::mayBeOpen).toList();
    return open.stream()
            .anyMatch(entry -> Stream.of(TRACTION, PRESSURE, OUTFLOW).anyMatch(entry::has))
        && (!buoyant
            || open.stream()
                .anyMatch(entry -> Stream.of(VELOCITY, INFLOW, FLOW_RATE).anyMatch(entry::has)));
  }

  static boolean mayBeOpen(Section entry) {
    if (entry.get(UnilateralWalls.KEY).side() != 0 || entry.has(INFLOW) || entry.has(FLOW_RATE)) {
      return true;
    }
    return entry
        .find(VELOCITY)
        .map(
            parts ->
                !parts.stream().allMatch(part -> part.filter(value -> value.is(0)).isPresent()))
        .orElse(
            !entry.get(SLIP)
                && Stream.of(TRACTION, PRESSURE, SHEAR_STRESS, OUTFLOW).anyMatch(entry::has));
  }
}
