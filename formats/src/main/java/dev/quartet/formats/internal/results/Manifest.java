package dev.quartet.formats.internal.results;

import static java.util.Objects.requireNonNull;

import dev.quartet.formats.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The list of the files that Quartet has written to a folder. Quartet never moves or removes any
 * other file.
 */
record Manifest(Path folder) {
  private static final String NAME = ".quartet-files";

  boolean exists() {
    return Files.exists(folder.resolve(NAME));
  }

  void add(String name) throws IOException {
    Files.writeString(
        folder.resolve(NAME), name + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  /** Terminates a last line that a full disk has cut short. */
  void terminateLastLine() throws IOException {
    if (exists() && !text().endsWith("\n")) {
      add("");
    }
  }

  Path file() {
    return folder.resolve(NAME);
  }

  /**
   * The files in a safe order for removal: checkpoints first, and then the newest. A file is then
   * removed before those that it relies on.
   */
  List<String> names() throws IOException {
    List<String> names =
        text()
            .lines()
            .filter(
                name ->
                    name.matches("(" + CheckpointFiles.FOLDER + "/)?[\\p{L}\\d][\\p{L}\\d._-]*")
                        && !name.equals(CheckpointFiles.FOLDER))
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.reverse(names);
    names.sort(Comparator.comparing(name -> !name.contains("/")));
    return names;
  }

  /** Moves the listed files to another folder, and the list itself last. */
  void moveTo(Manifest target) throws IOException {
    if (target.exists()) {
      target.discardFiles();
    }
    Files.createDirectories(target.folder);
    for (String name : names()) {
      if (Files.exists(folder.resolve(name))) {
        Files.createDirectories(requireNonNull(target.folder.resolve(name).getParent()));
        renameToBackup(target.folder.resolve(name));
        Files.move(folder.resolve(name), target.folder.resolve(name));
      }
    }
    Files.move(file(), target.file());
    removeIfEmpty(folder.resolve(CheckpointFiles.FOLDER));
  }

  void discardFiles() throws IOException {
    for (String name : names()) {
      Files.deleteIfExists(folder.resolve(name));
    }
    Files.deleteIfExists(file());
    removeIfEmpty(folder.resolve(CheckpointFiles.FOLDER));
  }

  /** Removes the listed files, and the folder if it is then empty. */
  void discard() throws IOException {
    if (exists()) {
      discardFiles();
      removeIfEmpty(folder);
    }
  }

  /** Renames a file to a backup name, if it exists. */
  static void renameToBackup(Path file) throws IOException {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.move(file, freeBackupName(file));
    }
  }

  static Path freeBackupName(Path file) {
    return Stream.iterate(1, copy -> copy + 1)
        .map(copy -> file.resolveSibling(file.getFileName() + "." + copy + ".bak"))
        .filter(backup -> !Files.exists(backup, LinkOption.NOFOLLOW_LINKS))
        .findFirst()
        .orElseThrow();
  }

  private String text() throws IOException {
    return exists() ? TextFile.decode(Files.readAllBytes(file())) : "";
  }

  private static void removeIfEmpty(Path folder) throws IOException {
    if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> rest = Files.list(folder)) {
        if (rest.findAny().isEmpty()) {
          Files.delete(folder);
        }
      }
    }
  }
}
