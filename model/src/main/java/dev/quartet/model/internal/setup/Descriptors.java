package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.discretisation.DiscreteEquations;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.MovingSource;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.numerics.internal.algebra.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes the {@link SubsystemDescriptor} of a subsystem whose equations are complete. */
final class Descriptors {
  private Descriptors() {}

  static SubsystemDescriptor of(
      SubsystemDraft draft,
      Map<PlacedSubsystem, DiscreteEquations> formulations,
      List<MovingSource> moving) {
    PlacedSubsystem subsystem = draft.subsystem();
    SubsystemEntry entry = subsystem.entry();
    DiscreteEquations formulation = requireNonNull(formulations.get(subsystem));
    List<Segment> segments = new ArrayList<>();
    Set<Segment> evolving = new HashSet<>();
    int[] sites = new int[formulation.unknownCount()];
    Arrays.fill(sites, -1);
    for (Field field : formulation.unknowns()) {
      Segment segment = segment(field, kind(field, formulation, subsystem), formulation, entry);
      segments.add(segment);
      if (formulation.hasRateOf(field) && !formulation.isAuxiliary(field)) {
        evolving.add(segment);
      }
      // A density in each element, such as Joule heat, gets no node. It would only enlarge the
      // separators of the ordering.
      boolean density =
          !field.space().isNodal()
              && segment.kind() == Segment.Kind.MAGNITUDE
              && field.components() == 1;
      for (int at = 0; at < field.size() && !density; at++) {
        sites[segment.offset() + at] = field.space().node(at / field.components());
      }
    }
    int end = segments.stream().mapToInt(Segment::size).sum();
    if (end < sites.length) {
      segments.add(
          new Segment(
              "the constraints of " + entry.name(),
              end,
              sites.length - end,
              1,
              Segment.Kind.AUXILIARY));
    }

    return new SubsystemDescriptor(
        entry.name(),
        entry.physics().name(),
        subsystem.domain(),
        List.copyOf(segments),
        formulation.published().stream()
            .map(derived -> segment(derived.field(), Segment.Kind.MAGNITUDE, formulation, entry))
            .toList(),
        Set.copyOf(evolving),
        unknown -> sites[unknown],
        formulation.inputs().stream().map(field -> input(field, draft, formulations)).toList(),
        entry.keys().get(SubsystemEntry.SUBSTEPS),
        role(entry, formulation),
        new TimeFunctions(formulation.timeFunctions().expressions(), moving),
        formulation.traits(),
        formulation.figures());
  }

  private static Segment.Kind kind(
      Field field, DiscreteEquations formulation, PlacedSubsystem subsystem) {
    if (formulation.isAuxiliary(field)) {
      return Segment.Kind.AUXILIARY;
    }
    int declared = subsystem.fields().indexOf(field);
    return declared < 0 ? Segment.Kind.MAGNITUDE : subsystem.declarations().get(declared).kind();
  }

  private static Input input(
      Field field, SubsystemDraft reader, Map<PlacedSubsystem, DiscreteEquations> formulations) {
    DiscreteEquations formulation = requireNonNull(formulations.get(reader.subsystem()));
    FieldConnector.Connection connection = reader.connector().wire(field);
    Input.Strength loose =
        formulation.isCoupledTo(field) ? Input.Strength.COUPLED : Input.Strength.OBSERVED;
    return new Input(
        field.name(),
        formulation.offset(field),
        field.size(),
        connection.provider().name(),
        requireNonNull(formulations.get(connection.provider())).offset(connection.source()),
        connection.map(),
        connection.rigid() ? Input.Strength.RIGID : loose);
  }

  private static SubsystemDescriptor.Role role(
      SubsystemEntry entry, DiscreteEquations formulation) {
    return formulation.matrixFreeTerm().isPresent()
        ? SubsystemDescriptor.Role.PARTLY_DENSE
        : entry.physics().role();
  }

  private static Segment segment(
      Field field, Segment.Kind kind, DiscreteEquations formulation, SubsystemEntry entry) {
    return new Segment(
        field.name(),
        entry.name(),
        formulation.offset(field),
        field.size(),
        field.components(),
        kind);
  }
}
