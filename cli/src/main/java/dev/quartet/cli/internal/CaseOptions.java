package dev.quartet.cli.internal;

import dev.quartet.decks.internal.common.DeckOptions;
import dev.quartet.formats.internal.casefile.CaseFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command-line arguments that select a case. */
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CaseOptions {

  @Parameters(
      paramLabel = "CASE",
      description = "A case file, or a deck of NACHOS II, COYOTE, COUPLEFLO, PAK-KTM or EDM.")
  Path file;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description =
          "Overrides a key, as in solve.scheme=staggered. The value is YAML; null removes the key."
              + " Repeatable.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--mesh",
      paramLabel = "FILE",
      description = "Takes the mesh from this file instead of the case's own file or box.")
  @Nullable Path mesh;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "Settles doubt about what the file is: case, nachos, coyote, coupleflo, pak-ktm or edm.")
  @Nullable String format;

  List<String> settings() {
    return Stream.of(
            format == null ? List.<String>of() : List.of(DeckOptions.settingForFormat(format)),
            mesh == null ? List.<String>of() : CaseFile.settingsForMesh(mesh),
            settings)
        .flatMap(List::stream)
        .toList();
  }

  /** The file's name without its extension. */
  String name() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
