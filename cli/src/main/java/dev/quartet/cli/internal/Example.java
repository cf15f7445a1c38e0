package dev.quartet.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An example case that is packaged as a resource beside this class.
 *
 * @param files the text of the case and of its other files, by their paths
 */
record Example(String name, Map<String, String> files) {
  private static final String FOLDER =
      Example.class.getPackageName().replace('.', '/') + "/examples";

  static Map<String, Example> all() throws IOException {
    Path code;
    try {
      code = Path.of(Example.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException impossible) {
      throw new IOException(impossible);
    }
    if (Files.isDirectory(code)) {
      return in(code.resolve(FOLDER));
    }
    try (FileSystem jar = FileSystems.newFileSystem(code)) {
      return in(jar.getPath(FOLDER));
    }
  }

  private static Map<String, Example> in(Path folder) throws IOException {
    Map<String, Example> examples = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path within = folder.relativize(file);
        examples
            .computeIfAbsent(
                within.getName(0).toString().replace(".yaml", ""),
                name -> new Example(name, new TreeMap<>()))
            .files
            .put(
                within
                    .subpath(Math.min(1, within.getNameCount() - 1), within.getNameCount())
                    .toString(),
                Files.readString(file));
      }
    }
    return examples;
  }

  String title() {
    return files
        .getOrDefault(name + ".yaml", "")
        .lines()
        .filter(line -> line.startsWith("title:"))
        .map(line -> line.replaceAll("^title: *\"?|\"$", ""))
        .findFirst()
        .orElse("");
  }

  /**
   * Copies the example, without the comments that the tests read. Returns the files, all of which
   * are new.
   */
  List<Path> copyTo(Path folder) {
    if (Files.isRegularFile(folder)) {
      throw Place.of(folder.toString(), 0).error("is a file; name a folder to put the example in");
    }
    List<Path> targets = files.keySet().stream().map(folder::resolve).toList();
    targets.stream()
        .filter(target -> Files.exists(target, LinkOption.NOFOLLOW_LINKS))
        .findFirst()
        .ifPresent(
            taken -> {
              throw Place.of(taken.toString(), 0)
                  .error(
                      "is there already; name another folder, as in quartet init "
                          + name
                          + " new-folder");
            });
    files.forEach(
        (file, text) -> {
          Path target = folder.resolve(file);
          try {
            Files.createDirectories(requireNonNull(target.toAbsolutePath().getParent()));
            Files.writeString(
                target,
                text.replaceAll("(?m)^# (run|expect):.*\\R", ""),
                StandardOpenOption.CREATE_NEW);
          } catch (IOException problem) {
            throw FileFaults.unwritable(target, problem);
          }
        });
    return targets;
  }
}
