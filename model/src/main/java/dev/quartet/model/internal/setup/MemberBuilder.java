package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.model.internal.monitor.Monitor;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.DiscreteEquations;
import dev.quartet.model.internal.physics.Embedding;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.EquationsBuilder;
import dev.quartet.model.internal.physics.Horizon;
import dev.quartet.model.internal.physics.MeshDefects;
import dev.quartet.model.internal.physics.NarrowSources;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.subsystem.MovingSource;
import dev.quartet.model.internal.subsystem.Port;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Has each physics state its equations, and joins and wires them. */
record MemberBuilder(
    List<Resident> residents,
    Map<String, List<Monitor>> monitors,
    Constants constants,
    Horizon horizon,
    Predicate<String> solvedHere,
    Workers workers,
    Problems problems) {
  List<Member> build(List<Section> interfaces, Interval start, double end) {
    List<Draft> drafts = new ArrayList<>();
    Map<Resident, DiscreteEquations> formulations = new LinkedHashMap<>();
    residents.forEach(resident -> problems.attempt(() -> drafts.add(draft(resident))));
    if (join(drafts, interfaces)) {
      drafts.forEach(
          draft ->
              problems.attempt(
                  () ->
                      formulations.put(
                          draft.resident(), new DiscreteEquations(draft.equations(), problems))));
    }
    residents.stream()
        .filter(resident -> !formulations.containsKey(resident))
        .forEach(this::verifyNames);
    Map<String, Map<String, ToDoubleFunction<State>>> compiled = new HashMap<>();
    formulations.forEach(
        (resident, formulation) ->
            compiled.put(resident.name(), compileMonitors(resident, formulation)));
    Map<Resident, Port> ports = new HashMap<>();
    if (formulations.size() == residents.size()) {
      drafts.forEach(
          draft ->
              draft
                  .resident()
                  .entry()
                  .outside()
                  .ifPresent(
                      outside ->
                          problems.attempt(
                              () ->
                                  ports.put(
                                      draft.resident(),
                                      new Ports(formulations).open(draft, outside, problems)))));
    }
    Map<Resident, Subsystem> subsystems = new HashMap<>();
    formulations.forEach(
        (resident, formulation) ->
            subsystems.put(
                resident,
                formulation.subsystem(
                    requireNonNull(compiled.get(resident.name())), start, problems)));
    if (!problems.isEmpty()) {
      throw BadInput.reportedAlready();
    }
    List<Equations> solved =
        drafts.stream()
            .filter(draft -> !draft.resident().entry().isSupplier())
            .<Equations>map(Draft::equations)
            .toList();
    MeshDefects.check(solved);
    Map<Equations, List<MovingSource>> moving = new HashMap<>();
    solved.forEach(equations -> moving.put(equations, NarrowSources.check(equations, start, end)));
    return drafts.stream()
        .map(
            draft ->
                new Member(
                    Blueprints.of(
                        draft, formulations, moving.getOrDefault(draft.equations(), List.of())),
                    requireNonNull(subsystems.get(draft.resident())),
                    Optional.ofNullable(ports.get(draft.resident()))))
        .toList();
  }

  /** Tells whether the equations are whole, and so can be closed. */
  private boolean join(List<Draft> drafts, List<Section> interfaces) {
    drafts.forEach(
        giver ->
            giver
                .resident()
                .entry()
                .physics()
                .actsOn()
                .ifPresent(field -> drafts.forEach(taker -> passInflows(giver, taker, field))));
    boolean alone =
        interfaces.isEmpty()
            && drafts.stream()
                .allMatch(draft -> draft.equations().boundaries().embeddings().isEmpty())
            && residents.stream()
                .allMatch(resident -> resident.entry().physics().actsOn().isEmpty());
    return alone
        || (drafts.size() == residents.size()
            && problems.attempt(
                () -> {
                  problems.forEach(
                      drafts,
                      line ->
                          problems.forEach(
                              line.equations().boundaries().embeddings(),
                              embedding -> embed(line, embedding, drafts)));
                  Interfaces.join(interfaces, drafts, horizon.hasSteadyStage(), problems);
                }));
  }

  private Draft draft(Resident resident) {
    Entry entry = resident.entry();
    Wiring wiring = new Wiring(resident, residents, workers);
    EquationsBuilder equations =
        new EquationsBuilder(
            new Equations.Context(
                entry.keys().place(),
                resident.domain(),
                resident.calculus(),
                entry
                    .keys()
                    .find(Entry.QUADRATURE)
                    .map(Placement::ofDegree)
                    .orElse(entry.physics().quadrature(entry.keys())),
                resident.fields(),
                resident.outline(),
                constants,
                resident.site().materials(),
                wiring,
                horizon,
                solvedHere.test(resident.name()),
                workers),
            problems);
    entry.physics().formulate(entry.keys(), equations);
    entry
        .keys()
        .named(Entry.RESULTS)
        .forEach(
            (name, value) ->
                equations
                    .outputs()
                    .addRequested(new Name(name, entry.keys().place(Entry.RESULTS)), value));
    return new Draft(resident, wiring, equations);
  }

  private static void embed(Draft line, Embedding embedding, List<Draft> drafts) {
    String name = embedding.field().text();
    List<Draft> others =
        drafts.stream()
            .filter(
                other ->
                    line.wiring().chosen(name).anyMatch(other.resident()::equals)
                        && !other.equations().form().isCollocated())
            .toList();
    BiFunction<Draft, Predicate<Field>, Stream<Field>> diffusing =
        (body, test) ->
            body.resident().fields().stream()
                .filter(field -> body.equations().boundaries().isDiffusing(field.scalar()))
                .filter(test);
    List<Draft> bodies =
        others.stream()
            .filter(
                body ->
                    diffusing.apply(body, field -> field.name().equals(name)).findAny().isPresent())
            .toList();
    if (bodies.size() != 1) {
      throw embedding
          .field()
          .place()
          .error(
              bodies.isEmpty()
                  ? "no subsystem solves for "
                      + Spelling.quote(name)
                      + "; "
                      + Spelling.advice(
                          name,
                          others.stream()
                              .flatMap(body -> diffusing.apply(body, field -> true))
                              .map(Field::name)
                              .toList())
                  : line.wiring().ambiguity(name, bodies.stream().map(Draft::resident).toList()));
    }
    Draft body = bodies.get(0);
    Field field = body.resident().field(name).orElseThrow();
    embedding.join(body.equations(), field);
    line.wiring().direct(body.resident(), field, true);
    body.wiring().direct(line.resident(), embedding.loads(), true);
  }

  private static void passInflows(Draft giver, Draft taker, String field) {
    Optional<Component> unknown =
        taker
            .resident()
            .field(field)
            .map(Field::scalar)
            .filter(taker.equations().boundaries()::isDiffusing);
    if (unknown.isPresent()
        && taker.resident().site().equals(giver.resident().site())
        && giver.wiring().chosen(field).anyMatch(taker.resident()::equals)
        && taker.equations().boundaries().receive(giver.equations().boundaries(), unknown.get())) {
      giver
          .equations()
          .fields()
          .all()
          .forEach(own -> taker.wiring().direct(giver.resident(), own, false));
    }
  }

  /** When equations had to be abandoned, the names in them can still be checked. */
  private void verifyNames(Resident resident) {
    resident
        .entry()
        .keys()
        .everywhere(Boundaries.WHERE)
        .forEach(names -> problems.attempt(() -> Parts.faces(resident.domain(), names)));
    monitors
        .getOrDefault(resident.name(), List.of())
        .forEach(monitor -> problems.attempt(() -> monitor.verifyPlaces(resident.domain())));
  }

  private Map<String, ToDoubleFunction<State>> compileMonitors(
      Resident resident, DiscreteEquations formulation) {
    Map<String, ToDoubleFunction<State>> compiled = new LinkedHashMap<>();
    monitors
        .getOrDefault(resident.name(), List.of())
        .forEach(
            monitor ->
                problems.attempt(() -> compiled.put(monitor.name(), monitor.compile(formulation))));
    return compiled;
  }
}
