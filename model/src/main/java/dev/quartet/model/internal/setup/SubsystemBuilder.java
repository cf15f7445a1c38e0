package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.discretisation.DiscreteEquations;
import dev.quartet.model.internal.discretisation.EquationsBuilder;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.inspection.MeshDefects;
import dev.quartet.model.internal.inspection.NarrowSources;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.monitor.Monitor;
import dev.quartet.model.internal.physics.AnalysisTypes;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.Embedding;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.MovingSource;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Builds the subsystems of a case: has each physics write its equations, adds the interfaces
 * between them, and connects their fields.
 */
record SubsystemBuilder(
    List<PlacedSubsystem> placed,
    Map<String, List<Monitor>> monitors,
    Constants constants,
    AnalysisTypes analysis,
    Predicate<String> solvedHere,
    Workers workers,
    Consumer<String> activity,
    Problems problems) {
  List<SubsystemInstance> build(List<Section> interfaces, Interval start, double end) {
    List<SubsystemDraft> drafts = new ArrayList<>();
    Map<PlacedSubsystem, DiscreteEquations> formulations = new LinkedHashMap<>();
    placed.forEach(subsystem -> problems.attempt(() -> drafts.add(draft(subsystem))));
    activity.accept("discretising the equations");
    if (join(drafts, interfaces)) {
      drafts.forEach(
          draft ->
              problems.attempt(
                  () ->
                      formulations.put(
                          draft.subsystem(), new DiscreteEquations(draft.equations(), problems))));
    }
    placed.stream()
        .filter(subsystem -> !formulations.containsKey(subsystem))
        .forEach(this::verifyNames);
    Map<String, Map<String, ToDoubleFunction<State>>> compiled = new HashMap<>();
    formulations.forEach(
        (subsystem, formulation) ->
            compiled.put(subsystem.name(), compileMonitors(subsystem, formulation)));
    Map<PlacedSubsystem, ExternalPort> ports = new HashMap<>();
    if (formulations.size() == placed.size()) {
      drafts.forEach(
          draft ->
              draft
                  .subsystem()
                  .entry()
                  .externalCoupling()
                  .ifPresent(
                      externalCoupling ->
                          problems.attempt(
                              () ->
                                  ports.put(
                                      draft.subsystem(),
                                      new ExternalPorts(formulations)
                                          .open(draft, externalCoupling, problems)))));
    }
    Map<PlacedSubsystem, Subsystem> subsystems = new HashMap<>();
    formulations.forEach(
        (subsystem, formulation) ->
            subsystems.put(
                subsystem,
                formulation.subsystem(
                    requireNonNull(compiled.get(subsystem.name())), start, problems)));
    if (!problems.isEmpty()) {
      throw BadInput.reportedAlready();
    }
    List<Equations> solved =
        drafts.stream()
            .filter(draft -> !draft.subsystem().entry().isSupplier())
            .<Equations>map(SubsystemDraft::equations)
            .toList();
    MeshDefects.check(solved);
    Map<Equations, List<MovingSource>> moving = new HashMap<>();
    solved.forEach(equations -> moving.put(equations, NarrowSources.check(equations, start, end)));
    return drafts.stream()
        .map(
            draft ->
                new SubsystemInstance(
                    Descriptors.of(
                        draft, formulations, moving.getOrDefault(draft.equations(), List.of())),
                    requireNonNull(subsystems.get(draft.subsystem())),
                    Optional.ofNullable(ports.get(draft.subsystem()))))
        .toList();
  }

  /** Adds the terms between subsystems. Returns whether the equations are complete. */
  private boolean join(List<SubsystemDraft> drafts, List<Section> interfaces) {
    drafts.forEach(
        giver ->
            giver
                .subsystem()
                .entry()
                .physics()
                .actsOn()
                .ifPresent(field -> drafts.forEach(taker -> passInflows(giver, taker, field))));
    boolean alone =
        interfaces.isEmpty()
            && drafts.stream()
                .allMatch(draft -> draft.equations().boundaries().embeddings().isEmpty())
            && placed.stream()
                .allMatch(subsystem -> subsystem.entry().physics().actsOn().isEmpty());
    return alone
        || (drafts.size() == placed.size()
            && problems.attempt(
                () -> {
                  problems.forEach(
                      drafts,
                      line ->
                          problems.forEach(
                              line.equations().boundaries().embeddings(),
                              embedding -> embed(line, embedding, drafts)));
                  Interfaces.join(interfaces, drafts, analysis.hasSteadyStage(), problems);
                }));
  }

  private SubsystemDraft draft(PlacedSubsystem subsystem) {
    activity.accept("setting up " + subsystem.name());
    SubsystemEntry entry = subsystem.entry();
    FieldConnector connector = new FieldConnector(subsystem, placed, workers);
    EquationsBuilder equations =
        new EquationsBuilder(
            new Equations.Context(
                entry.keys().place(),
                subsystem.domain(),
                subsystem.calculus(),
                entry
                    .keys()
                    .find(SubsystemEntry.QUADRATURE)
                    .map(PointSet::ofDegree)
                    .orElse(entry.physics().quadrature(entry.keys())),
                subsystem.fields(),
                subsystem.outline(),
                constants,
                subsystem.meshContext().materials(),
                connector,
                analysis,
                solvedHere.test(subsystem.name()),
                workers,
                activity),
            problems);
    entry.physics().formulate(entry.keys(), equations);
    entry
        .keys()
        .named(SubsystemEntry.RESULTS)
        .forEach(
            (name, value) ->
                equations
                    .outputs()
                    .addRequested(
                        new Name(name, entry.keys().place(SubsystemEntry.RESULTS)), value));
    return new SubsystemDraft(subsystem, connector, equations);
  }

  private static void embed(SubsystemDraft line, Embedding embedding, List<SubsystemDraft> drafts) {
    String name = embedding.field().text();
    List<SubsystemDraft> others =
        drafts.stream()
            .filter(
                other ->
                    line.connector().chosen(name).anyMatch(other.subsystem()::equals)
                        && !other.equations().form().isCollocated())
            .toList();
    BiFunction<SubsystemDraft, Predicate<Field>, Stream<Field>> diffusing =
        (body, test) ->
            body.subsystem().fields().stream()
                .filter(field -> body.equations().boundaries().isDiffusing(field.scalar()))
                .filter(test);
    List<SubsystemDraft> bodies =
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
                  : line.connector()
                      .ambiguity(name, bodies.stream().map(SubsystemDraft::subsystem).toList()));
    }
    SubsystemDraft body = bodies.get(0);
    Field field = body.subsystem().field(name).orElseThrow();
    embedding.join(body.equations(), field);
    line.connector().direct(body.subsystem(), field, true);
    body.connector().direct(line.subsystem(), embedding.loads(), true);
  }

  private static void passInflows(SubsystemDraft giver, SubsystemDraft taker, String field) {
    Optional<Component> unknown =
        taker
            .subsystem()
            .field(field)
            .map(Field::scalar)
            .filter(taker.equations().boundaries()::isDiffusing);
    if (unknown.isPresent()
        && taker.subsystem().meshContext().equals(giver.subsystem().meshContext())
        && giver.connector().chosen(field).anyMatch(taker.subsystem()::equals)
        && taker.equations().boundaries().receive(giver.equations().boundaries(), unknown.get())) {
      giver
          .equations()
          .fields()
          .all()
          .forEach(own -> taker.connector().direct(giver.subsystem(), own, false));
    }
  }

  /** After an error in a subsystem's equations, the boundary names in them can still be checked. */
  private void verifyNames(PlacedSubsystem subsystem) {
    subsystem
        .entry()
        .keys()
        .everywhere(BoundaryKeys.WHERE)
        .forEach(names -> problems.attempt(() -> NamedParts.faces(subsystem.domain(), names)));
    monitors
        .getOrDefault(subsystem.name(), List.of())
        .forEach(monitor -> problems.attempt(() -> monitor.verifyPlaces(subsystem.domain())));
  }

  private Map<String, ToDoubleFunction<State>> compileMonitors(
      PlacedSubsystem subsystem, DiscreteEquations formulation) {
    Map<String, ToDoubleFunction<State>> compiled = new LinkedHashMap<>();
    monitors
        .getOrDefault(subsystem.name(), List.of())
        .forEach(
            monitor ->
                problems.attempt(() -> compiled.put(monitor.name(), monitor.compile(formulation))));
    return compiled;
  }
}
