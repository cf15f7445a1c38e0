package dev.quartet.formats.internal.results;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.run.Content;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.run.Progress;
import dev.quartet.model.internal.run.ResultStore;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.OutputPlan;
import dev.quartet.model.internal.setup.Profile;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes all the result files of a run while it proceeds. */
public final class Results implements RunObserver, ResultStore, AutoCloseable {
  static final String MONITORS = "monitors.csv";
  private static final String UNCONVERGED = "unconverged";

  private final ResultsFolder folder;
  private final ReportMaker reports;
  private final List<SubsystemDescriptor> descriptors;
  private final String title;
  private final List<String> monitorNames;
  private final Consumer<String> warnings;

  /** The subsystems on each mesh, by the stem of its files' names. */
  private final Map<String, List<SubsystemDescriptor>> subsystemsByMesh = new LinkedHashMap<>();

  private final Map<String, MeshSeries> series = new LinkedHashMap<>();
  private final boolean writesFields;
  private final Optional<OutputPlan.Legacy> legacy;
  private final Map<String, Profile.SampledLine> lines = new LinkedHashMap<>();
  private final Map<String, ProfileSeries> profiles = new LinkedHashMap<>();

  /**
   * The row count of each profile, including those that a restart has dropped and a later one may
   * ask for again.
   */
  private Map<String, Long> earlierProfileRows = Map.of();

  private final List<String> unconverged = new ArrayList<>();
  private @Nullable RunLog log;
  private @Nullable CsvSeries monitors;
  private @Nullable CsvSeries convergence;

  /** Locks the folder, and changes nothing in it before {@link #startAnew} or {@link #rewind}. */
  public Results(Path path, Case plan, ReportMaker reports, Consumer<String> warnings) {
    this.reports = reports;
    title = plan.title();
    descriptors = plan.descriptors();
    monitorNames = plan.monitors();
    this.warnings = warnings;
    writesFields = plan.output().fields();
    legacy = plan.output().legacy();
    plan.output()
        .profiles()
        .forEach(profile -> lines.put(profile.name(), profile.through(plan.descriptors())));
    // A recording is a results file already. The first mesh to be solved on gets the plain name.
    plan.descriptors().stream()
        .filter(
            descriptor ->
                descriptor.role() != SubsystemDescriptor.Role.REPLAYED
                    || plan.descriptors().size() == 1)
        .sorted(Comparator.comparing(descriptor -> !descriptor.linearises()))
        .collect(
            Collectors.groupingBy(
                descriptor -> descriptor.domain().mesh(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(
            onMesh ->
                subsystemsByMesh.put(
                    subsystemsByMesh.isEmpty() ? "results" : "results-" + onMesh.get(0).name(),
                    onMesh));
    // Last, so that a refusal above leaves the folder neither made nor locked.
    folder = ResultsFolder.open(path);
  }

  /**
   * Removes a private file that a killed run has left. Throws {@link RunFailure} if the folder is
   * in use.
   */
  public static void removeStalePost(Path path, String name) {
    if (Files.exists(path.resolve(name))) {
      try (ResultsFolder folder = ResultsFolder.open(path)) {
        folder.removeListed(name);
      }
    }
  }

  @Override
  public List<Path> checkpoints() {
    return CheckpointFiles.in(folder.path());
  }

  @Override
  public boolean isCompleted() {
    try {
      return SummaryJson.saysCompleted(folder.path());
    } catch (IOException unreadable) {
      return false;
    }
  }

  @Override
  public void startAnew() {
    folder
        .setEarlierRunAside()
        .ifPresent(
            aside ->
                warnings.accept(
                    "this run starts from the beginning. The unfinished one that was here has moved"
                        + " to "
                        + aside
                        + ", where --restart can continue it; delete that folder if you do not need"
                        + " it"));
    open(OutputPosition.START);
  }

  @Override
  public void rewind(OutputPosition outputPosition) {
    closeFiles();
    folder.adopt();
    CheckpointFiles.NAMES.forEach(folder::adopt);
    folder.remove(Set.of(SummaryJson.NAME, ReportMaker.FILE_NAME)::contains);
    folder.remove(name -> name.startsWith(UNCONVERGED));
    open(outputPosition);
  }

  private void open(OutputPosition from) {
    earlierProfileRows = from.profileRows();
    monitors =
        new CsvSeries(
            folder,
            MONITORS,
            Stream.concat(Stream.of("time"), monitorNames.stream()).toList(),
            from.monitorRows(),
            warnings);
    convergence =
        new CsvSeries(
            folder,
            "convergence.csv",
            List.of("iteration", "step", "time", "step_length", "change"),
            from.convergenceRows(),
            warnings);
    lines.forEach(
        (name, line) ->
            profiles.put(
                name,
                new ProfileSeries(
                    folder, name, line, from.profileRows().getOrDefault(name, 0L), warnings)));
    subsystemsByMesh.forEach(
        (stem, onMesh) ->
            series.put(
                stem,
                new MeshSeries(
                    folder,
                    stem,
                    title,
                    onMesh,
                    from.series().getOrDefault(stem, OutputPosition.Series.EMPTY),
                    warnings)));
  }

  @Override
  public OutputPosition outputPosition() {
    Map<String, OutputPosition.Series> marks = new HashMap<>();
    series.forEach((stem, each) -> marks.put(stem, each.outputPosition()));
    Map<String, Long> profileRows = new HashMap<>(earlierProfileRows);
    profiles.forEach((name, each) -> profileRows.put(name, each.rows()));
    return new OutputPosition(
        requireNonNull(monitors).rows(),
        requireNonNull(convergence).rows(),
        Map.copyOf(marks),
        Map.copyOf(profileRows));
  }

  @Override
  public void store(Content checkpoint) {
    new CheckpointFiles(folder).store(checkpoint);
  }

  @Override
  public void discardLatestCheckpoint() {
    folder.adopt();
    folder.adopt(CheckpointFiles.NAMES.get(0));
    folder.remove(CheckpointFiles.NAMES.get(0)::equals);
  }

  @Override
  public void progressed(Progress now) {
    requireNonNull(convergence)
        .add(
            List.of(
                Stream.<Number>of(
                        now.iterations(), now.steps() + 1, now.time(), now.step(), now.change())
                    .map(String::valueOf)));
  }

  @Override
  public void accepted(double time, Map<String, Double> values) {
    requireNonNull(monitors)
        .add(
            List.of(Stream.concat(Stream.of(time), values.values().stream()).map(String::valueOf)));
  }

  @Override
  public void sampled(
      double time, Map<String, List<NodalField>> fields, Map<String, Double> values) {
    if (writesFields) {
      series.values().forEach(each -> each.add(time, fields, values));
    }
    profiles.values().forEach(each -> each.add(time, fields));
  }

  /**
   * Writes a log to the folder from now on. Call it after {@link #startAnew} or {@link #rewind}.
   */
  public void keep(RunLog runLog) {
    log = runLog;
    runLog.open(folder);
  }

  /**
   * Writes the last iterate of a steady stage that has failed, under names that no result has.
   * Returns the files, which are none if the case asks for no fields.
   */
  public List<Path> writeUnconverged(double time, Map<String, List<NodalField>> fields) {
    if (writesFields) {
      series.forEach(
          (stem, each) ->
              unconverged.addAll(
                  each.writeApart(
                      folder,
                      stem.replaceFirst("results", UNCONVERGED),
                      "Unconverged iterate, not a solution",
                      time,
                      fields)));
    }
    return unconverged.stream().map(folder.path()::resolve).toList();
  }

  /** Writes a file that only its owner can read, and that is removed when the run ends. */
  public void post(String name, byte[] content) {
    folder.writeSecret(name, out -> out.write(content));
  }

  /** Writes the summary and the report. If a reason is given, the run has failed. */
  public void finish(Summary summary, Provenance provenance, Optional<String> failure) {
    legacy
        .filter(kind -> writesFields && failure.isEmpty())
        .ifPresent(
            kind -> LegacyFiles.write(kind, folder, List.copyOf(subsystemsByMesh.keySet()), title));
    SummaryJson.write(folder, title, descriptors, summary, provenance, failure, unconverged);
    if (failure.isEmpty()) {
      folder.completed();
    }
    if (writesFields) {
      report(failure.isEmpty());
    }
  }

  /** Throws {@link RunFailure} if there is no report, unless the run has failed already. */
  private void report(boolean completed) {
    Map<String, Mesh> meshes = new HashMap<>();
    series.forEach((stem, each) -> meshes.put(stem + ".exo", each.mesh()));
    try {
      folder.write(ReportMaker.FILE_NAME, reports.page(folder.path(), folder.names(), meshes));
    } catch (RunFailure | BadInput | OutOfMemoryError fault) {
      String cause = fault instanceof OutOfMemoryError ? "memory ran out" : fault.getMessage();
      if (completed) {
        throw new RunFailure(
            RunFailure.Kind.OUTPUT,
            "the run has completed and all its other results are kept in "
                + folder.path()
                + ", but there is no report; quartet report can still make one. The cause: "
                + cause);
      }
      warnings.accept("there is no report, but quartet report can still make one: " + cause);
    }
  }

  private void closeFiles() {
    series.values().forEach(MeshSeries::close);
    profiles.values().forEach(ProfileSeries::close);
    Stream.of(monitors, convergence).filter(Objects::nonNull).forEach(CsvSeries::close);
  }

  @Override
  public void close() {
    try (folder) {
      closeFiles();
      if (log != null) {
        log.close();
      }
    }
  }
}
