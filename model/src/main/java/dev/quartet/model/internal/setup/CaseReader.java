package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.monitor.Monitor;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.Horizon;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.value.ValueReader;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Phase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Checks a case from top to bottom, finding all faults that do not hide behind another. */
public final class CaseReader {
  private final CaseKeys keys;
  private final CaseFiles files;
  private final Workers workers;
  private final Problems problems;
  private final ValueReader values;
  private final Section top;

  private CaseReader(
      Node root, CaseKeys keys, CaseFiles files, Workers workers, Problems problems) {
    this.problems = problems;
    this.keys = keys;
    this.files = files;
    this.workers = workers;
    Map<String, Node> parameters = Constants.asParameters(root);
    if (root.child(CaseKeys.PARAMETERS.name()).orElse(null) instanceof Node.Entries given) {
      parameters.putAll(given.entries());
    }
    values =
        new ValueReader(
            parameters,
            root.child(CaseKeys.SOLVE.name()).map(Stage::variedParameters).orElse(Set.of()),
            files,
            problems);
    top = Types.section(keys.all()).read(root, values);
  }

  /** Throws {@link BadInput} with every fault found, and those that {@code problems} had before. */
  public static Case read(
      Node root,
      CaseKeys keys,
      CaseFiles files,
      Predicate<String> solvedHere,
      Workers workers,
      Problems problems) {
    CaseReader reader = new CaseReader(root, keys, files, workers, problems);
    Optional<Case> result = reader.problems.attemptTo(() -> reader.build(solvedHere));
    reader.problems.throwIfAny();
    return result.orElseThrow();
  }

  private Case build(Predicate<String> solvedHere) {
    Optional<List<Stage>> stages = problems.attemptTo(this::stages);
    Optional<Set<Variable>> unknown =
        problems.attemptTo(
            () ->
                new NameCheck(top, values, problems)
                    .variables(top.get(keys.subsystems), top.named(keys.materials).values()));
    List<Resident> residents =
        new Sites(top, keys, files, new NameCheck(top, values, problems), problems).residents();
    stages.ifPresent(
        all ->
            problems.attempt(
                () ->
                    problems.forEach(
                        top.all(CaseKeys.SOLVE),
                        stage ->
                            Stage.verifyOrder(
                                stage, residents.stream().map(Resident::name).toList()))));
    List<Section> solve = top.all(CaseKeys.SOLVE);
    Interval start =
        Interval.steady(
            stages.isPresent() ? Stage.start(solve) : 0,
            startingParameters(stages.orElse(List.of())));
    // A misspelt variable would be reported again as a field that nothing provides.
    problems.mute(
        problem ->
            unknown.orElse(Set.of()).stream()
                .anyMatch(variable -> variable.place().equals(problem.place())));
    Map<String, List<Monitor>> monitors = new HashMap<>();
    problems.attempt(
        () ->
            top.named(CaseKeys.MONITORS)
                .forEach(
                    (name, section) ->
                        problems.attempt(
                            () -> {
                              Monitor monitor = new Monitor(name, section);
                              monitors
                                  .computeIfAbsent(
                                      MonitorHosts.of(
                                              monitor,
                                              residents,
                                              top.named(keys.materials).values())
                                          .name(),
                                      host -> new ArrayList<>())
                                  .add(monitor);
                            })));
    List<Member> members =
        new MemberBuilder(
                residents,
                monitors,
                top.find(Constants.KEY)
                    .orElseGet(
                        () -> Constants.KEY.type().read(new Node.Nothing(top.place()), values)),
                new Horizon(
                    solve.isEmpty() || !solve.stream().allMatch(Stage::isTransient),
                    solve.stream().anyMatch(Stage::isTransient),
                    stages.orElse(List.of()).stream()
                        .flatMap(stage -> stage.time().stream())
                        .anyMatch(time -> time.method() == Stage.Method.EXPLICIT),
                    stages.orElse(List.of()).stream()
                        .flatMap(stage -> stage.phases().stream())
                        .anyMatch(phase -> phase.method() == Phase.Method.PICARD),
                    start.end()),
                solvedHere,
                workers,
                problems)
            .build(top.all(Interfaces.KEY), start);
    OutputPlan output =
        top.find(CaseKeys.OUTPUT)
            .orElseGet(() -> OutputPlan.TYPE.read(new Node.Nothing(top.place()), values));
    List<Stage> all = stages.orElseThrow(BadInput::reportedAlready);
    all.forEach(
        stage ->
            stage
                .time()
                .ifPresent(
                    time ->
                        time.limits()
                            .verify(members.stream().map(Member::blueprint).toList(), problems)));
    output.verify(
        all.stream()
            .flatMap(stage -> stage.time().stream())
            .mapToDouble(Stage.Time::end)
            .max()
            .orElse(0),
        top.place(CaseKeys.OUTPUT),
        problems);
    problems.forEach(
        output.profiles(),
        profile -> profile.through(members.stream().map(Member::blueprint).toList()));
    if (start.end() > 0 && members.stream().anyMatch(member -> member.blueprint().external())) {
      throw top.place(CaseKeys.SOLVE)
          .error("has a time.start, but external codes count time from 0; remove it");
    }
    return new Case(
        top.find(CaseKeys.TITLE).orElse(""),
        members,
        start.end(),
        all,
        values.startingValues(),
        List.copyOf(top.named(CaseKeys.MONITORS).keySet()),
        output,
        problems.warnings());
  }

  /** The parameters as the first solve has them. */
  private Map<Scalar, Double> startingParameters(List<Stage> stages) {
    Map<Scalar, Double> parameters = new HashMap<>(values.startingValues());
    stages.stream()
        .limit(1)
        .flatMap(stage -> stage.continuation().stream())
        .forEach(first -> parameters.put(first.parameter(), first.values().get(0)));
    return parameters;
  }

  private List<Stage> stages() {
    List<Stage> stages = new ArrayList<>();
    double time = Stage.start(top.all(CaseKeys.SOLVE));
    for (Section section :
        top.find(CaseKeys.SOLVE)
            .orElseGet(() -> List.of(Stage.KEYS.read(new Node.Nothing(top.place()), values)))) {
      Stage stage = Stage.read(section, time);
      time = stage.time().map(Stage.Time::end).orElse(time);
      stage
          .continuation()
          .ifPresent(
              continuation -> new NameCheck(top, values, problems).continuation(continuation));
      stages.add(stage);
    }
    return stages;
  }
}
