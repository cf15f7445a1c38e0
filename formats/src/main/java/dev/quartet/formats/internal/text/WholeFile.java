package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.run.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file atomically: it replaces an earlier one only once it is complete. */
public final class WholeFile {
  private WholeFile() {}

  /** Throws {@link RunFailure} if it cannot. */
  public static void write(Path target, Content content) {
    Path partial =
        target.resolveSibling("." + target.getFileName() + "." + ProcessHandle.current().pid());
    try {
      try {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial), 1 << 16)) {
          content.writeTo(out);
        }
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(target, problem);
    }
  }
}
