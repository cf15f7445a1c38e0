package dev.quartet.verification;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The project's pages. */
final class Docs {
  record Block(String language, String text) {}

  private Docs() {}

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Outcome.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Outcome.ROOT.resolve("README.md")),
              files.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static List<Block> blocks(Path page) throws IOException {
    return Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$")
        .matcher(Files.readString(page))
        .results()
        .map(block -> new Block(block.group(1), block.group(2)))
        .toList();
  }

  /** The text that is stored, after renewing it if that has been asked for. */
  static String generated(String name, String text) throws IOException {
    Path file = Outcome.ROOT.resolve("docs").resolve(name);
    if (Boolean.getBoolean("quartet.update")) {
      Files.writeString(file, text);
    }
    return Files.readString(file);
  }
}
