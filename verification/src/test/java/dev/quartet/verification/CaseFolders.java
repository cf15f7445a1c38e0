package dev.quartet.verification;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the case files that the repository ships. */
final class CaseFolders {
  private CaseFolders() {}

  /** The YAML files below a top-level folder, without those in its Maven sources and output. */
  static List<Path> casesIn(String name) throws IOException {
    Path folder = Outcome.ROOT.resolve(name);
    List<Path> entries;
    try (Stream<Path> listed = Files.list(folder)) {
      entries =
          listed.filter(entry -> !entry.endsWith("src") && !entry.endsWith("target")).toList();
    }
    Stream.Builder<Path> cases = Stream.builder();
    for (Path entry : entries) {
      try (Stream<Path> files = Files.walk(entry)) {
        files.filter(file -> file.toString().endsWith(".yaml")).forEach(cases);
      }
    }
    return cases.build().sorted().toList();
  }
}
