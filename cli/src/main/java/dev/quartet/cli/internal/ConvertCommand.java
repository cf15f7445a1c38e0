package dev.quartet.cli.internal;

import dev.quartet.decks.internal.Conversion;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quartet convert}: writes another program's deck as a case file and a mesh. */
@Command(
    name = "convert",
    description = "Writes a deck of another program as a case file, with its mesh beside it.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ConvertCommand implements Runnable {
  @Spec CommandSpec command;
  @Mixin CaseOptions source;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The case file to write.")
  Path target;

  @Override
  public void run() {
    Conversion.write(source.file, source.settings(), target)
        .forEach(
            warning ->
                command.commandLine().getErr().println(Spelling.printable("warning: " + warning)));
  }
}
