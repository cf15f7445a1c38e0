package dev.quartet.cli.internal;

import dev.quartet.formats.internal.results.ReportOfFolder;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.report.internal.Report;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code quartet report}: writes report.html from a results folder. */
@Command(name = "report", description = "Writes report.html from what a results folder holds.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ReportCommand implements Runnable {
  @Spec CommandSpec command;

  @Parameters(paramLabel = "DIR", description = "The results of a run, even one that was killed.")
  Path results;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Writes it there instead, which also works while the run goes on.")
  @Nullable Path target;

  @Override
  public void run() {
    Path written =
        target == null
            ? ReportOfFolder.write(results, Report::page)
            : ReportOfFolder.write(results, Report::page, target);
    command.commandLine().getOut().println(Spelling.printable(written.toString()));
  }
}
