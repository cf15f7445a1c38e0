package dev.quartet.formats.internal.casefile;

import static java.util.Objects.requireNonNull;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.InputFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Sha256;
import dev.quartet.model.internal.run.RunFailure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records the checksum of each file that a case reads, and can keep a copy of its bytes. */
final class InputLog implements AutoCloseable {
  private record Key(InputFile.Kind kind, String name) {}

  private final Map<Key, InputFile> files = new LinkedHashMap<>();
  private final Map<Key, FileStamp> stamps = new HashMap<>();
  private boolean keepsCopies;
  private @Nullable Path copies;

  /** Call it before any file is read. */
  void keepCopies() {
    keepsCopies = true;
  }

  /** Call it just before a file is read, and {@link #verifyUnchanged} after. */
  void record(InputFile.Kind kind, String name, Path path, Place namedAt) {
    Key key = new Key(kind, name);
    if (files.containsKey(key)) {
      verifyUnchanged(kind, name, namedAt);
      return;
    }
    Optional<FileStamp> stamp = FileStamp.of(path);
    if (stamp.isEmpty()) {
      // A pipe can be read only once, and the reader reports a file that is missing.
      files.put(key, new InputFile(kind, name, path, Optional.empty(), Optional.empty()));
      return;
    }
    Optional<Path> copy =
        keepsCopies && (kind == InputFile.Kind.NAMED || kind == InputFile.Kind.GENERATED)
            ? Optional.of(placeForCopy())
            : Optional.empty();
    files.put(
        key, new InputFile(kind, name, path, Optional.of(checksum(path, copy, namedAt)), copy));
    stamps.put(key, stamp.get());
  }

  void verifyUnchanged(InputFile.Kind kind, String name, Place namedAt) {
    Key key = new Key(kind, name);
    FileStamp before = stamps.get(key);
    Path path = requireNonNull(files.get(key)).path();
    if (before != null && !FileStamp.of(path).equals(Optional.of(before))) {
      throw namedAt.error(
          path + " changed while it was being read; wait until it is saved, and run again");
    }
  }

  List<InputFile> files() {
    return List.copyOf(files.values());
  }

  private static String checksum(Path path, Optional<Path> copy, Place namedAt) {
    MessageDigest digest = Sha256.start();
    try (InputStream in = Files.newInputStream(path)) {
      for (byte[] piece = in.readNBytes(1 << 20);
          piece.length > 0;
          piece = in.readNBytes(1 << 20)) {
        digest.update(piece);
        if (copy.isPresent()) {
          append(copy.get(), piece);
        }
      }
    } catch (IOException problem) {
      throw FileFaults.unreadable(path, problem, namedAt);
    }
    return Sha256.finish(digest);
  }

  private static void append(Path copy, byte[] piece) {
    try {
      Files.write(copy, piece, StandardOpenOption.APPEND);
    } catch (IOException problem) {
      throw noRoom(problem);
    }
  }

  private Path placeForCopy() {
    try {
      Path folder = copies != null ? copies : Files.createTempDirectory("quartet-inputs-");
      copies = folder;
      return Files.createTempFile(folder, "input", "");
    } catch (IOException problem) {
      throw noRoom(problem);
    }
  }

  private static RunFailure noRoom(IOException problem) {
    return new RunFailure(
        RunFailure.Kind.OUTPUT,
        "cannot keep a copy of the case's files for the nodes: "
            + problem.getMessage()
            + "; make room in the temporary folder, or set java.io.tmpdir in QUARTET_JAVA_OPTS");
  }

  @Override
  public void close() {
    if (copies != null) {
      Stream.of(Objects.requireNonNullElse(copies.toFile().listFiles(), new File[0]))
          .forEach(File::delete);
      copies.toFile().delete();
    }
  }
}
