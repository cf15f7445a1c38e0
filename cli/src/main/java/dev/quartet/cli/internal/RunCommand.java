package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quartet run}. */
@Command(
    name = "run",
    description =
        "Runs a case. Progress goes to standard error, the monitors' last values to standard"
            + " output.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RunCommand implements Runnable {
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
      description = "Shows no progress, only errors and what has been recovered from.")
  boolean quiet;

  @Override
  public void run() {
    Path folder = out != null ? out : Path.of("results", source.name());
    PrintWriter err = command.commandLine().getErr();
    Summary summary;
    try (Job job = new Job(source.file, source.settings(), threads.count(), cluster.placing());
        Interruption unused = new Interruption(job::interrupt);
        ProgressDisplay display =
            quiet
                ? ProgressDisplay.quiet(err)
                : ProgressDisplay.on(err, Integer.getInteger("quartet.terminal.columns", 0))) {
      summary = job.run(folder, restart, network.listening(), display);
    }
    if (!quiet) {
      err.println(
          "Completed "
              + summary.steps()
              + (summary.steps() == 1 ? " step" : " steps")
              + " in "
              + summary.couplingIterations()
              + " iterations. The results are in "
              + folder);
    }
    int width = summary.monitors().keySet().stream().mapToInt(String::length).max().orElse(0);
    summary
        .monitors()
        .forEach(
            (name, value) ->
                command
                    .commandLine()
                    .getOut()
                    .println(
                        Spelling.printable(name)
                            + " ".repeat(width + 2 - name.length())
                            + Numbers.rounded(value, 9)));
  }
}
