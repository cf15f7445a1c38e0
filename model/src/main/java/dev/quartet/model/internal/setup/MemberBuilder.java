package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.model.internal.monitor.Monitor;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Has each subsystem's physics state its equations, and describes the result to the coordinator.
 */
record MemberBuilder(
    List<Resident> residents,
    boolean hasSteadyStage,
    boolean hasTransientStage,
    Interval start,
    Workers workers,
    Problems problems) {
  Member build(Resident resident, List<Monitor> monitors) {
    Entry entry = resident.entry();
    Optional<Wiring> wiring = problems.attemptTo(() -> new Wiring(resident, residents));
    Optional<Formulation> stated =
        wiring.flatMap(wires -> problems.attemptTo(() -> formulate(resident, wires)));
    if (stated.isEmpty()) {
      // The equations were abandoned, but the names in them can still be checked.
      entry
          .keys()
          .everywhere(Boundaries.WHERE)
          .forEach(names -> problems.attempt(() -> Parts.faces(resident.domain(), names)));
      monitors.forEach(monitor -> problems.attempt(() -> monitor.verifyPlaces(resident.domain())));
      throw BadInput.reportedAlready();
    }
    Formulation formulation = stated.get();
    Map<String, ToDoubleFunction<State>> compiled = new LinkedHashMap<>();
    monitors.forEach(
        monitor ->
            problems.attempt(() -> compiled.put(monitor.name(), monitor.compile(formulation))));
    Layout layout = formulation.setting().layout();
    List<Input> inputs =
        formulation.inputs().stream()
            .map(
                field ->
                    wiring
                        .orElseThrow()
                        .input(field, layout.offset(field), formulation.isCoupledTo(field)))
            .toList();
    List<Segment> segments = new ArrayList<>();
    Set<Segment> evolving = new HashSet<>();
    int[] sites = new int[formulation.unknownCount()];
    Arrays.fill(sites, -1);
    for (int i = 0; i < resident.fields().size(); i++) {
      Field field = resident.fields().get(i);
      Segment segment =
          new Segment(
              field.name() + " in " + entry.name(),
              layout.offset(field),
              field.size(),
              resident.provisions().get(i).kind());
      segments.add(segment);
      if (formulation.hasRateOf(field)) {
        evolving.add(segment);
      }
      for (int at = 0; at < field.size(); at++) {
        sites[segment.offset() + at] = field.space().node(at / field.components());
      }
    }
    int end = segments.get(segments.size() - 1).end();
    if (end < sites.length) {
      segments.add(
          new Segment(
              "the constraints of " + entry.name(),
              end,
              sites.length - end,
              Segment.Kind.AUXILIARY));
    }
    return new Member(
        new Blueprint(
            entry.name(),
            entry.physics().name(),
            resident.domain(),
            List.copyOf(segments),
            Set.copyOf(evolving),
            unknown -> sites[unknown],
            inputs,
            entry.keys().get(Entry.SUBSTEPS)),
        formulation.subsystem(compiled, start, problems));
  }

  private Formulation formulate(Resident resident, Wiring wiring) {
    Entry entry = resident.entry();
    Equations equations =
        new Equations(
            new Equations.Context(
                entry.keys().place(),
                resident.domain(),
                resident.calculus(),
                resident.fields(),
                resident.materials(),
                wiring,
                hasSteadyStage,
                hasTransientStage,
                workers),
            problems);
    entry.physics().formulate(entry.keys(), equations);
    return new Formulation(equations, problems);
  }
}
