package dev.quartet.formats.internal.results;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.run.RunFailure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The folder of one run. It keeps a list of the files that it writes and never removes any other.
 * An earlier run's results wait, whole, in {@code previous} until this run has completed.
 */
public final class ResultsFolder implements AutoCloseable {
  private static final String LIST = ".quartet-files";
  private static final String LOCK = ".quartet-lock";
  private static final String PREVIOUS = "previous";
  private static final String PARTIAL = ".quartet-partial";

  /** Writes the content of a file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path path;
  private final FileChannel lock;
  private final Set<String> ours = new HashSet<>();
  private final List<String> secrets = new ArrayList<>(List.of(PARTIAL));

  private ResultsFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /**
   * Takes a folder for a new run. Throws {@link RunFailure} if it cannot be written or is in use.
   */
  public static ResultsFolder open(Path path) {
    try {
      Files.createDirectories(path);
      FileChannel lock =
          FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new RunFailure(
            RunFailure.Kind.OUTPUT,
            "another run is writing to "
                + path
                + "; wait for it, or choose another folder with --out");
      }
      ResultsFolder folder = new ResultsFolder(path, lock);
      folder.setEarlierRunAside();
      return folder;
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  public Path path() {
    return path;
  }

  /** Writes a file that appears whole or not at all. */
  public void write(String name, Content content) {
    try {
      Path target = claim(name);
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(path.resolve(PARTIAL)), 1 << 16)) {
        content.writeTo(out);
      }
      Files.move(path.resolve(PARTIAL), target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException problem) {
      throw FileFaults.unwritable(path.resolve(name), problem);
    }
  }

  /** Writes a file that appears whole, and that only its owner can read from its first byte on. */
  public void writeSecret(String name, Content content) {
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

  /** Writes the start of a file, whole, and opens it to grow. */
  public GrowingFile grow(String name, Content start) {
    write(name, start);
    return new GrowingFile(path.resolve(name));
  }

  /** Lets the earlier run's results go, now that there are complete ones in their place. */
  public void completed() {
    try {
      discard(path.resolve(PREVIOUS));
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

  private Path claim(String name) throws IOException {
    Path target = path.resolve(name);
    if (ours.add(name)) {
      stepAside(target);
      Files.writeString(
          path.resolve(LIST), name + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
    return target;
  }

  /** Renames a file that is not ours and has a name that we need. */
  private static void stepAside(Path file) throws IOException {
    for (int copy = 1; Files.exists(file, LinkOption.NOFOLLOW_LINKS); copy++) {
      Path aside = file.resolveSibling(file.getFileName() + "." + copy + ".bak");
      if (!Files.exists(aside)) {
        Files.move(file, aside);
      }
    }
  }

  private void setEarlierRunAside() throws IOException {
    Path previous = path.resolve(PREVIOUS);
    List<String> names = listed(path);
    if (names.isEmpty()) {
      return;
    }
    // The list moves last. Finding it with results still waiting means that the last run failed.
    if (Files.exists(previous.resolve(LIST))) {
      if (!SummaryJson.saysCompleted(path) && SummaryJson.saysCompleted(previous)) {
        discardFiles(path);
        return;
      }
      discardFiles(previous);
    }
    Files.createDirectories(previous);
    for (String name : names) {
      if (Files.exists(path.resolve(name))) {
        stepAside(previous.resolve(name));
        Files.move(path.resolve(name), previous.resolve(name));
      }
    }
    Files.move(path.resolve(LIST), previous.resolve(LIST));
  }

  private static void discard(Path folder) throws IOException {
    if (Files.exists(folder.resolve(LIST))) {
      discardFiles(folder);
      try (Stream<Path> rest = Files.list(folder)) {
        if (rest.findAny().isEmpty()) {
          Files.delete(folder);
        }
      }
    }
  }

  private static void discardFiles(Path folder) throws IOException {
    for (String name : listed(folder)) {
      Files.deleteIfExists(folder.resolve(name));
    }
    Files.deleteIfExists(folder.resolve(LIST));
  }

  /** Newest first, so that the summary goes before what it vouches for. */
  private static List<String> listed(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(LIST))) {
      return List.of();
    }
    List<String> names =
        TextFile.decode(Files.readAllBytes(folder.resolve(LIST)))
            .lines()
            .filter(name -> name.matches("[\\p{L}\\d][\\p{L}\\d._-]*"))
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.reverse(names);
    return names;
  }
}
