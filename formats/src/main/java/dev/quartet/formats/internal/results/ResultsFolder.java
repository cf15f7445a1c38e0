package dev.quartet.formats.internal.results;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.run.Content;
import dev.quartet.model.internal.run.RunFailure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The locked results folder of one run. An earlier run's results are kept in {@code previous} until
 * this run has completed.
 */
public final class ResultsFolder implements AutoCloseable {

  private static final String PREVIOUS = "previous";
  private static final String UNFINISHED = "unfinished-";
  private static final String PARTIAL = ".quartet-partial";

  private final Path path;
  private final FolderLock lock;
  private final Manifest manifest;
  private final Set<String> ours = ConcurrentHashMap.newKeySet();
  private final Set<Path> unsynced = ConcurrentHashMap.newKeySet();
  private final List<String> secrets = new ArrayList<>(List.of(PARTIAL));

  private ResultsFolder(Path path, FolderLock lock) {
    this.path = path;
    this.lock = lock;
    manifest = new Manifest(path);
  }

  /** Creates and locks a folder. Throws {@link RunFailure} if it cannot be written or is in use. */
  static ResultsFolder open(Path path) {
    try {
      Files.createDirectories(path);
      Optional<FolderLock> lock = FolderLock.take(path);
      if (lock.isEmpty()) {
        throw new RunFailure(
            RunFailure.Kind.OUTPUT,
            "another run is writing to "
                + path
                + "; wait for it, or choose another folder with --out");
      }
      return new ResultsFolder(path, lock.get());
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  Path path() {
    return path;
  }

  /**
   * Moves an earlier run's files out of the way. Returns their new folder, if that run was
   * unfinished and can be continued.
   */
  Optional<Path> setEarlierRunAside() {
    try {
      if (manifest.names().isEmpty()) {
        return Optional.empty();
      }
      boolean completed = SummaryJson.saysCompleted(path);
      boolean resumable = !completed && CheckpointFiles.in(path).stream().anyMatch(Files::exists);
      Manifest previous = new Manifest(path.resolve(PREVIOUS));
      // A resumable run gets its own folder. Any other failed run must not replace complete
      // previous results.
      if (resumable) {
        Path aside =
            Stream.iterate(1, n -> n + 1)
                .map(n -> path.resolve(UNFINISHED + n))
                .filter(folder -> !new Manifest(folder).exists())
                .findFirst()
                .orElseThrow();
        manifest.moveTo(new Manifest(aside));
        return Optional.of(aside);
      } else if (!completed && previous.exists() && SummaryJson.saysCompleted(previous.folder())) {
        manifest.discardFiles();
      } else {
        manifest.moveTo(previous);
      }
      return Optional.empty();
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  /** Treats the earlier run's files as files of this run. */
  void adopt() {
    try {
      manifest.terminateLastLine();
      ours.addAll(manifest.names());
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  /**
   * Treats one file as a file of this run, whether or not the manifest lists it. Returns its path.
   */
  Path adopt(String name) {
    try {
      if (ours.add(name)) {
        manifest.add(name);
      }
      return path.resolve(name);
    } catch (IOException problem) {
      throw FileFaults.unwritable(manifest.file(), problem);
    }
  }

  List<String> names() {
    return List.copyOf(ours);
  }

  /** Removes those of this run's files whose names pass a test. */
  void remove(Predicate<String> name) {
    try {
      for (String each : ours.stream().filter(name).toList()) {
        Files.deleteIfExists(path.resolve(each));
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  /** Removes a file if Quartet wrote it. */
  void removeListed(String name) {
    try {
      if (manifest.names().contains(name)) {
        Files.deleteIfExists(path.resolve(name));
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(path.resolve(name), problem);
    }
  }

  /**
   * Copies a file to an unused name, and returns the path of the copy. Quartet never removes the
   * copy.
   */
  Path keepCopy(String name) {
    try {
      return Files.copy(path.resolve(name), Manifest.freeBackupName(path.resolve(name)));
    } catch (IOException problem) {
      throw FileFaults.unwritable(path.resolve(name), problem);
    }
  }

  /** Stops treating a file as this run's, so that it is renamed and not overwritten. */
  void disown(String name) {
    ours.remove(name);
  }

  /** Writes a file atomically. */
  void write(String name, Content content) {
    try {
      Path target = claim(name);
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(path.resolve(PARTIAL)), 1 << 16)) {
        content.writeTo(out);
      }
      Files.move(path.resolve(PARTIAL), target, StandardCopyOption.ATOMIC_MOVE);
      unsynced.add(target);
    } catch (IOException problem) {
      throw FileFaults.unwritable(path.resolve(name), problem);
    }
  }

  /** Writes a file atomically, so that only its owner can ever read it. */
  void writeSecret(String name, Content content) {
    try {
      Files.deleteIfExists(path.resolve(PARTIAL));
      if (Files.getFileStore(path).supportsFileAttributeView("posix")) {
        Files.createFile(
            path.resolve(PARTIAL),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(path.resolve(name), problem);
    }
    write(name, content);
    secrets.add(name);
  }

  /** Writes the start of a file atomically, and opens it for appending. */
  GrowingFile grow(String name, Content start) {
    write(name, start);
    return reopen(name);
  }

  GrowingFile reopen(String name) {
    Path file = adopt(name);
    return new GrowingFile(file, () -> unsynced.add(file));
  }

  /** Forces everything written so far to disk (fsync). */
  void sync() throws IOException {
    unsynced.add(manifest.file());
    for (Path file : List.copyOf(unsynced)) {
      unsynced.remove(file);
      if (Files.exists(file)) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.force(false);
        }
      }
    }
    syncNames(path);
  }

  static void syncNames(Path folder) {
    try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // Windows and some network file systems cannot sync a folder.
    }
  }

  /** Deletes the previous results, now that this run has completed. Unfinished runs are kept. */
  void completed() {
    try {
      new Manifest(path.resolve(PREVIOUS)).discard();

    } catch (IOException problem) {
      throw FileFaults.unwritable(path.resolve(PREVIOUS), problem);
    }
  }

  @Override
  public void close() {
    try (lock) {
      for (String name : secrets) {
        Files.deleteIfExists(path.resolve(name));
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  /**
   * Reserves a name for this run. An existing file that is not this run's is renamed to a backup.
   */
  Path claim(String name) throws IOException {
    if (!ours.contains(name)) {
      Manifest.renameToBackup(path.resolve(name));
    }
    return adopt(name);
  }
}
