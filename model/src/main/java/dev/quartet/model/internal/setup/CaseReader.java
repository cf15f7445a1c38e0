package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.monitor.Monitor;
import dev.quartet.model.internal.physics.AnalysisTypes;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.value.ValueReader;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Reads the tree of a case into a {@link Case}. It goes on after an error, so that all independent
 * errors are reported in one pass.
 */
public final class CaseReader {
  private final CaseKeys keys;
  private final CaseFiles files;
  private final Workers workers;
  private final Problems problems;
  private final ValueReader values;
  private final Section top;
  private final NameCheck names;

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
            root.child(CaseKeys.SOLVE.name()).map(StageKeys::variedParameters).orElse(Set.of()),
            files,
            problems);
    top = Types.section(keys.all()).read(root, values);
    names = new NameCheck(top, values, problems);
  }

  /** Throws {@link BadInput} with every error found, and those that {@code problems} had before. */
  public static Case read(
      Node root,
      CaseKeys keys,
      CaseFiles files,
      Predicate<String> solvedHere,
      Workers workers,
      Consumer<String> activity,
      Problems problems) {
    CaseReader reader = new CaseReader(root, keys, files, workers, problems);
    Optional<Case> result = reader.problems.attemptTo(() -> reader.build(solvedHere, activity));
    reader.problems.throwIfAny();
    return result.orElseThrow();
  }

  private Case build(Predicate<String> solvedHere, Consumer<String> activity) {
    Optional<List<Stage>> stages = problems.attemptTo(this::stages);
    Optional<Set<Variable>> unknown =
        problems.attemptTo(
            () -> names.variables(top.get(keys.subsystems), top.named(keys.materials).values()));
    activity.accept("reading the mesh");
    List<PlacedSubsystem> subsystems =
        new MeshAssignment(top, keys, files, names, problems).subsystems();
    stages.ifPresent(
        all ->
            problems.attempt(
                () ->
                    problems.forEach(
                        top.all(CaseKeys.SOLVE),
                        stage ->
                            StageKeys.verifyOrder(
                                stage, subsystems.stream().map(PlacedSubsystem::name).toList()))));
    List<Section> solve = top.all(CaseKeys.SOLVE);
    Interval start =
        Interval.steady(
            stages.isPresent() ? StageKeys.start(solve) : 0,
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
                            () -> host(new Monitor(name, section), subsystems, monitors))));
    List<SubsystemInstance> instances =
        new SubsystemBuilder(
                subsystems,
                monitors,
                orDefaults(Constants.KEY),
                horizon(solve, stages.orElse(List.of()), start.end()),
                solvedHere,
                workers,
                activity,
                problems)
            .build(
                top.all(Interfaces.KEY),
                start,
                stages.orElse(List.of()).stream()
                    .flatMap(stage -> stage.time().stream())
                    .mapToDouble(Stage.Time::end)
                    .max()
                    .orElse(start.end()));
    OutputPlan output = orDefaults(CaseKeys.OUTPUT);
    List<Stage> all = stages.orElseThrow(BadInput::reportedAlready);
    List<SubsystemDescriptor> descriptors =
        instances.stream().map(SubsystemInstance::descriptor).toList();
    List<Stage.Time> times = all.stream().flatMap(stage -> stage.time().stream()).toList();
    times.forEach(time -> time.limits().verify(descriptors, problems));
    output.verify(
        times.stream().mapToDouble(Stage.Time::end).max().orElse(0),
        top.place(CaseKeys.OUTPUT),
        problems);
    problems.forEach(output.profiles(), profile -> profile.through(descriptors));
    if (start.end() > 0 && descriptors.stream().anyMatch(SubsystemDescriptor::external)) {
      throw top.place(CaseKeys.SOLVE)
          .error("has a time.start, but external codes count time from 0; remove it");
    }
    warnOfOverridden(all.get(0));
    if (descriptors.stream()
            .anyMatch(descriptor -> descriptor.role() == SubsystemDescriptor.Role.PARTLY_DENSE)
        && all.stream()
            .anyMatch(
                stage -> stage.scheme() == Stage.Scheme.STAGGERED && stage.time().isPresent())) {
      problems.warn(
          top.place(CaseKeys.SOLVE),
          "staggered steps lag the radiation, and so gain or lose energy in proportion to the step;"
              + " the scheme iterated does not");
    }
    return new Case(
        top.find(CaseKeys.TITLE).orElse(""),
        instances,
        start.end(),
        all,
        values.startingValues(),
        List.copyOf(top.named(CaseKeys.MONITORS).keySet()),
        output,
        problems.warnings());
  }

  /**
   * If the first stage varies a parameter by continuation, the parameter's own value is never used.
   */
  private void warnOfOverridden(Stage first) {
    first
        .continuation()
        .ifPresent(
            continuation -> {
              String name = continuation.parameter().name();
              double last = continuation.values().get(continuation.values().size() - 1);
              Place place =
                  requireNonNull(
                          top.named(CaseKeys.PARAMETERS)
                              .getOrDefault(name, new Node.Nothing(top.place())))
                      .place();
              if (!place.file().equals(top.place().file())
                  && requireNonNull(values.startingValues().get(continuation.parameter()))
                      != last) {
                problems.warn(
                    place,
                    "is overridden by solve.continuation, which ends at "
                        + Numbers.brief(last)
                        + "; end its values with "
                        + name);
              }
            });
  }

  /** A map that is left out counts as an empty one. */
  private <T> T orDefaults(Key<T> key) {
    return top.find(key).orElseGet(() -> key.type().read(new Node.Nothing(top.place()), values));
  }

  private void host(
      Monitor monitor, List<PlacedSubsystem> subsystems, Map<String, List<Monitor>> byHost) {
    MonitorPlacement.Placed placed =
        MonitorPlacement.of(monitor, subsystems, top.named(keys.materials).values());
    byHost.computeIfAbsent(placed.host().name(), name -> new ArrayList<>()).add(placed.monitor());
  }

  private static AnalysisTypes horizon(List<Section> solve, List<Stage> stages, double start) {
    return new AnalysisTypes(
        solve.isEmpty() || !solve.stream().allMatch(StageKeys::isTransient),
        solve.stream().anyMatch(StageKeys::isTransient),
        stages.stream()
            .flatMap(stage -> stage.time().stream())
            .anyMatch(time -> time.method() == Stage.Method.EXPLICIT),
        stages.stream()
            .flatMap(stage -> stage.phases().stream())
            .anyMatch(phase -> phase.method() == NonlinearPhase.Method.PICARD),
        start);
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
    double time = StageKeys.start(top.all(CaseKeys.SOLVE));
    for (Section section :
        top.find(CaseKeys.SOLVE)
            .orElseGet(() -> List.of(StageKeys.TYPE.read(new Node.Nothing(top.place()), values)))) {
      Stage stage = StageKeys.read(section, time);
      time = stage.time().map(Stage.Time::end).orElse(time);
      stage.continuation().ifPresent(names::continuation);
      stages.add(stage);
    }
    return stages;
  }
}
