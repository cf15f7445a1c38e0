package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.Summary;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quartet run}: runs a case or a parameter sweep. */
@Command(
    name = "run",
    description =
        "Runs a case. Progress goes to standard error, the monitors' last values to standard"
            + " output.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec command;
  @Mixin CaseOptions source;
  @Mixin ThreadOptions threads;
  @Mixin ListenOptions network;
  @Mixin ClusterOptions cluster;

  @Option(
      names = "--restart",
      description = "Goes on from the latest checkpoint in the folder for results.")
  boolean restart;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for results; by default results/<case name>.")
  @Nullable Path out;

  @Option(
      names = "--quiet",
      description = "Shows no progress, only errors, warnings and what has been recovered from.")
  boolean quiet;

  @Option(
      names = "--sweep",
      paramLabel = "PATH=VALUE,...",
      description =
          "Runs once for each value, as in parameters.Ra=1e3,1e4, and gives one table. If repeated,"
              + " for each combination.")
  List<String> sweeps = new ArrayList<>();

  @Override
  public Integer call() {
    PrintWriter table = command.commandLine().getOut();
    Path folder =
        out != null ? out : Path.of("results", source.name() + (sweeps.isEmpty() ? "" : "-sweep"));
    if (!sweeps.isEmpty()) {
      return checkedSweep()
          .run(folder, this::run, this::tell, table, command.commandLine().getErr());
    }
    Summary summary = run(source.settings(), folder);
    SummaryText.monitors(summary).forEach(table::println);
    table.flush();
    SummaryText.warnings(summary).forEach(command.commandLine().getErr()::println);
    return 0;
  }

  private ParameterSweep checkedSweep() {
    PrintWriter err = command.commandLine().getErr();
    try (ProgressDisplay display = quiet ? ProgressDisplay.quiet(err) : ProgressDisplay.on(err, 0);
        Heartbeat unused = new Heartbeat(display)) {
      display.working("checking every run of the sweep");
      return new ParameterSweep(source, sweeps);
    }
  }

  private Summary run(List<String> settings, Path folder) {
    PrintWriter err = command.commandLine().getErr();
    Summary summary;
    try (Job job = new Job(source.file, settings, threads.count(), cluster.cluster());
        Interruption unused = new Interruption(job::interrupt);
        ProgressDisplay display =
            quiet
                ? ProgressDisplay.quiet(err)
                : ProgressDisplay.on(err, Integer.getInteger("quartet.terminal.columns", 0));
        Heartbeat unusedToo = new Heartbeat(display)) {
      summary = job.run(folder, restart, network.serverOptions(), display);
    }
    tell(SummaryText.completion(summary, folder));
    return summary;
  }

  private void tell(String progress) {
    if (!quiet) {
      command.commandLine().getErr().println(Spelling.printable(progress));
    }
  }
}
