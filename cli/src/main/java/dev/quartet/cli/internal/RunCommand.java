package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.numerics.internal.text.Numbers;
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
      return new ParameterSweep(source, sweeps)
          .run(folder, this::run, this::tell, table, command.commandLine().getErr());
    }
    Summary summary = run(source.settings(), folder);
    TextTable.lines(
            summary.monitors().entrySet().stream()
                .map(monitor -> List.of(monitor.getKey(), Numbers.rounded(monitor.getValue(), 9)))
                .toList())
        .forEach(table::println);
    table.flush();
    summary
        .warnings()
        .forEach(
            warning ->
                command.commandLine().getErr().println(Spelling.printable("warning: " + warning)));
    return 0;
  }

  private Summary run(List<String> settings, Path folder) {
    PrintWriter err = command.commandLine().getErr();
    Summary summary;
    try (Job job = new Job(source.file, settings, threads.count(), cluster.cluster());
        Interruption unused = new Interruption(job::interrupt);
        ProgressDisplay display =
            quiet
                ? ProgressDisplay.quiet(err)
                : ProgressDisplay.on(err, Integer.getInteger("quartet.terminal.columns", 0))) {
      summary = job.run(folder, restart, network.serverOptions(), display);
    }
    int warnings = summary.warnings().size();
    tell(
        "Completed "
            + summary.steps()
            + (summary.steps() == 1 ? " step" : " steps")
            + " in "
            + summary.couplingIterations()
            + " iterations"
            + (warnings == 0
                ? ""
                : ", with " + warnings + (warnings == 1 ? " warning" : " warnings"))
            + ". The results are in "
            + folder);
    return summary;
  }

  private void tell(String progress) {
    if (!quiet) {
      command.commandLine().getErr().println(Spelling.printable(progress));
    }
  }
}
