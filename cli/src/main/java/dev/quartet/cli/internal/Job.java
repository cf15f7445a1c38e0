package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.Run;
import dev.quartet.coordinator.internal.checkpoint.Checkpoints;
import dev.quartet.coordinator.internal.cluster.ClusterSettings;
import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.decks.internal.CaseOrDeck;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.formats.internal.results.Provenance;
import dev.quartet.formats.internal.results.Results;
import dev.quartet.model.internal.input.CaseSource;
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
    try (CaseFile file = CaseOrDeck.open(caseFile, settings)) {
      return run(file, folder, restart, serverOptions, observer);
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
    Case plan = file.read(run::solvesHere, workers);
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
      } catch (RuntimeException | Error thrown) {
        recordFailure(results, provenance, thrown);
        throw thrown;
      }
      results.finish(run.summary(), provenance, Optional.empty());
      return run.summary();
    } catch (RuntimeException | Error thrown) {
      failure = Optional.of(ExitStatus.of(thrown).message());
      throw thrown;
    } finally {
      run.finish(failure);
    }
  }

  private void recordFailure(Results results, Provenance provenance, Throwable thrown) {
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
