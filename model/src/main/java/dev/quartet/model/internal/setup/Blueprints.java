package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.DiscreteEquations;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.MovingSource;
import dev.quartet.model.internal.subsystem.Signals;
import dev.quartet.numerics.internal.solve.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Describes a finished subsystem to the coordinator. */
final class Blueprints {
  private Blueprints() {}

  static Blueprint of(
      Draft draft, Map<Resident, DiscreteEquations> formulations, List<MovingSource> moving) {
    Resident resident = draft.resident();
    Entry entry = resident.entry();
    DiscreteEquations formulation = requireNonNull(formulations.get(resident));
    List<Segment> segments = new ArrayList<>();
    Set<Segment> evolving = new HashSet<>();
    int[] sites = new int[formulation.unknownCount()];
    Arrays.fill(sites, -1);
    for (Field field : formulation.unknowns()) {
      Segment segment = segment(field, kind(field, formulation, resident), formulation, entry);
      segments.add(segment);
      if (formulation.hasRateOf(field) && !formulation.isAuxiliary(field)) {
        evolving.add(segment);
      }
      // A density in each element, such as Joule heat, would only swell the separators at a node.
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

    return new Blueprint(
        entry.name(),
        entry.physics().name(),
        resident.domain(),
        List.copyOf(segments),
        formulation.published().stream()
            .map(derived -> segment(derived.field(), Segment.Kind.MAGNITUDE, formulation, entry))
            .toList(),
        Set.copyOf(evolving),
        unknown -> sites[unknown],
        formulation.inputs().stream().map(field -> input(field, draft, formulations)).toList(),
        entry.keys().get(Entry.SUBSTEPS),
        role(entry, formulation),
        new Signals(formulation.signals().expressions(), moving),
        formulation.traits(),
        formulation.figures());
  }

  private static Segment.Kind kind(Field field, DiscreteEquations formulation, Resident resident) {
    if (formulation.isAuxiliary(field)) {
      return Segment.Kind.AUXILIARY;
    }
    int declared = resident.fields().indexOf(field);
    return declared < 0 ? Segment.Kind.MAGNITUDE : resident.provisions().get(declared).kind();
  }

  private static Input input(
      Field field, Draft reader, Map<Resident, DiscreteEquations> formulations) {
    DiscreteEquations formulation = requireNonNull(formulations.get(reader.resident()));
    Wiring.Wire wire = reader.wiring().wire(field);
    Input.Tie loose = formulation.isCoupledTo(field) ? Input.Tie.COUPLED : Input.Tie.OBSERVED;
    return new Input(
        field.name(),
        formulation.offset(field),
        field.size(),
        wire.provider().name(),
        requireNonNull(formulations.get(wire.provider())).offset(wire.source()),
        wire.map(),
        wire.rigid() ? Input.Tie.RIGID : loose);
  }

  private static Blueprint.Role role(Entry entry, DiscreteEquations formulation) {
    return formulation.unassembled().isPresent()
        ? Blueprint.Role.PARTLY_DENSE
        : entry.physics().role();
  }

  private static Segment segment(
      Field field, Segment.Kind kind, DiscreteEquations formulation, Entry entry) {
    return new Segment(
        field.name(),
        entry.name(),
        formulation.offset(field),
        field.size(),
        field.components(),
        kind);
  }
}
