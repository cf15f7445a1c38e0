package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.Run;
import dev.quartet.coordinator.internal.checkpoint.Checkpoints;
import dev.quartet.coordinator.internal.cluster.ClusterSettings;
import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.decks.internal.CaseOrDeck;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.formats.internal.results.Provenance;
import dev.quartet.formats.internal.results.Results;
import dev.quartet.formats.internal.results.RunLog;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.report.internal.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads a case, runs it and writes its results. */
public final class Job implements AutoCloseable {
  private final Path caseFile;
  private final List<String> settings;
  private final Workers workers;
  private final Run run;
  private final boolean usesNodes;
  private final RunLog log = new RunLog();

  public Job(Path caseFile, List<String> settings, int threads) {
    this(caseFile, settings, threads, Optional.empty());
  }

  Job(Path caseFile, List<String> settings, int threads, Optional<ClusterSettings> cluster) {
    this.caseFile = caseFile;
    this.settings = settings;
    run = new Run(cluster);
    usesNodes = cluster.isPresent();
    workers = new Workers(threads);
  }

  /** The folder is not touched unless the case passes its checks, and on a restart fits it. */
  public Summary run(
      Path folder, boolean restart, ServerOptions serverOptions, RunObserver observer) {
    try (ProgressDisplay logged = ProgressDisplay.lines(log::add);
        Heartbeat unused = new Heartbeat(logged);
        CaseFile file = CaseOrDeck.open(caseFile, settings)) {
      return run(file, folder, restart, serverOptions, RunObserver.all(List.of(observer, logged)));
    }
  }

  private Summary run(
      CaseFile file,
      Path folder,
      boolean restart,
      ServerOptions serverOptions,
      RunObserver observer) {
    if (usesNodes) {
      file.keepCopies();
    }
    Case plan = file.read(run::solvesHere, workers, observer::working);
    CaseSource source = file.source();
    Provenance provenance = new Provenance(Main.version(), source);
    plan.warnings().forEach(warning -> observer.noted("warning: " + warning));
    PlanText.figures(plan).forEach(observer::noted);
    // On a fixed port, a waiting code would offer the new server the token of a killed run.
    Results.removeStalePost(folder, Run.ENDPOINT_FILE);
    Optional<Run.EndpointFile> endpointFile = run.listen(plan, serverOptions, observer);
    Optional<String> failure = Optional.empty();
    try (Results results = new Results(folder, plan, Report::page, observer::alerted)) {
      Checkpoints checkpoints = new Checkpoints(plan, source, results, observer);
      if (restart) {
        checkpoints.restart();
      } else {
        results.startAnew();
      }
      results.keep(log);
      try {
        endpointFile.ifPresent(posted -> results.post(posted.fileName(), posted.content().get()));
        plan.descriptors().stream()
            .filter(SubsystemDescriptor::external)
            .forEach(
                external ->
                    observer.noted(
                        "waiting for "
                            + external.name()
                            + " to join through "
                            + folder.resolve(endpointFile.orElseThrow().fileName())));
        run.execute(
            plan, source, checkpoints, workers, RunObserver.all(List.of(results, observer)));
      } catch (RunFailure thrown) {
        RunFailure told =
            new RunFailure(
                thrown.kind(),
                thrown.reason()
                    + writeUnconverged(plan, results, observer)
                        .map(where -> "; " + where)
                        .orElse(""));
        recordFailure(results, provenance, told);
        throw told;
      } catch (RuntimeException | Error thrown) {
        writeUnconverged(plan, results, observer).ifPresent(observer::alerted);
        recordFailure(results, provenance, thrown);
        throw thrown;
      }
      observer.working("writing the summary and the report");
      results.finish(run.summary(), provenance, Optional.empty());
      logCompletion(run.summary(), folder);
      return run.summary();
    } catch (RuntimeException | Error thrown) {
      failure = Optional.of(ExitStatus.of(thrown).message());
      throw thrown;
    } finally {
      run.finish(failure);
    }
  }

  /** Writes the last iterate if a steady stage has failed, and returns a clause that says where. */
  private Optional<String> writeUnconverged(Case plan, Results results, RunObserver observer) {
    observer.working("writing what the failed run has reached");
    try {
      return run.unconvergedFields(plan)
          .map(fields -> results.writeUnconverged(run.summary().time(), fields))
          .filter(files -> !files.isEmpty())
          .map(
              files ->
                  "the last iterate, which is not a solution, is in "
                      + String.join(", ", files.stream().map(Path::toString).toList()));
    } catch (RunFailure | OutOfMemoryError unwritable) {
      return Optional.of("the last iterate could not be written: " + unwritable.getMessage());
    }
  }

  private void logCompletion(Summary summary, Path folder) {
    log.add(Spelling.printable(SummaryText.completion(summary, folder)));
    SummaryText.monitors(summary).forEach(log::add);
    SummaryText.warnings(summary).forEach(log::add);
  }

  private void recordFailure(Results results, Provenance provenance, Throwable thrown) {
    ("error: " + ExitStatus.of(thrown).message())
        .lines()
        .map(Spelling::printable)
        .forEach(log::add);
    try {
      results.finish(run.summary(), provenance, Optional.of(ExitStatus.of(thrown).message()));
    } catch (RunFailure unwritable) {
      thrown.addSuppressed(unwritable); // The first failure is the one to report.
    }
  }

  /** May be called from any thread. */
  void interrupt() {
    run.interrupt();
  }

  @Override
  public void close() {
    workers.close();
    run.close();
  }
}
