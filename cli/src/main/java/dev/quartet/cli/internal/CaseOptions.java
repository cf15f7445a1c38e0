package dev.quartet.cli.internal;

import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.model.internal.input.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say which case is meant. */
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CaseOptions {
  private static final int THREAD_LIMIT = 4096;

  @Parameters(paramLabel = "CASE", description = "A case file.")
  Path file;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description =
          "Overrides a key, as in solve.scheme=staggered. The value is YAML; null removes the key."
              + " Repeatable.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "The threads for numerical work; by default one for each core. Results do not depend on"
              + " it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--mesh",
      paramLabel = "FILE",
      description = "Takes the mesh from this file instead of the case's own file or box.")
  @Nullable Path mesh;

  int threads() {
    if (threads < 1 || threads > THREAD_LIMIT) {
      throw Place.of("--threads", 0)
          .error("must be from 1 to " + THREAD_LIMIT + ", but is " + threads);
    }
    return threads;
  }

  List<String> settings() {
    return mesh == null
        ? settings
        : Stream.concat(CaseFile.settingsForMesh(mesh).stream(), settings.stream()).toList();
  }

  /** The file's name without its extension. */
  String name() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
