package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code quartet init}: copies an example as a new case, or lists the examples. */
@Command(name = "init", description = "Starts a case from an example, or lists the examples.")
@SuppressWarnings("NullAway.Init") // Picocli fills the field.
final class InitCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "EXAMPLE",
      description = "Its name, as in the list.")
  @Nullable String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DIR",
      description = "Where its files go; by default here. None is overwritten.")
  Path folder = Path.of("");

  @Override
  public Integer call() throws IOException {
    PrintWriter out = command.commandLine().getOut();
    Map<String, Example> examples = Example.all();
    if (name == null) {
      TextTable.lines(
              examples.values().stream().map(each -> List.of(each.name(), each.title())).toList())
          .forEach(out::println);
      return 0;
    }
    Example example = examples.get(name.replaceAll("^(.*/)?examples/|(\\.yaml|/)$", ""));
    if (example == null) {
      throw Place.of("init", 0)
          .error(
              "there is no example "
                  + Spelling.quote(name)
                  + "; "
                  + Spelling.advice(name, examples.keySet()));
    }
    example.copyTo(folder).forEach(file -> out.println(Spelling.printable(file.toString())));
    return 0;
  }
}
