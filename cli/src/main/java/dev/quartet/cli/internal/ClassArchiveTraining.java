package dev.quartet.cli.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs a few small cases, so that the launcher can archive the classes that real ones will load.
 */
final class ClassArchiveTraining {
  static final String PROPERTY = "quartet.rehearsal";

  private ClassArchiveTraining() {}

  /** Returns the worst exit status. */
  static int run(PrintWriter out) throws IOException {
    Path folder = Files.createTempDirectory("quartet");
    int worst = 0;
    try {
      for (String name : List.of("flow.yaml", "conduction.yaml", "radiation.yaml")) {
        try (InputStream text =
            requireNonNull(ClassArchiveTraining.class.getResourceAsStream("rehearsal/" + name))) {
          Files.copy(text, folder.resolve(name));
        }
        worst =
            Math.max(
                worst,
                Main.execute(
                    out,
                    out,
                    "run",
                    folder.resolve(name).toString(),
                    "--out",
                    folder.resolve(name + ".out").toString()));
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    return worst;
  }
}
