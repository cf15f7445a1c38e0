package dev.quartet.cli.internal;

import dev.quartet.formats.internal.casefile.JsonSchema;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code quartet schema}: prints the JSON Schema of case files. */
@Command(
    name = "schema",
    description = "Prints a JSON Schema of case files, with which editors complete and check keys.")
@SuppressWarnings("NullAway.Init") // Picocli fills the field.
final class SchemaCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    JsonSchema.write(command.commandLine().getOut());
    return 0;
  }
}
