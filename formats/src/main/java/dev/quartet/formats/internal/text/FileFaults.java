package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.run.RunFailure;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Says in a user's words why a file cannot be read or written. */
public final class FileFaults {
  private FileFaults() {}

  public static BadInput unreadable(Path file, IOException problem, Place namedAt) {
    return namedAt.error(
        "cannot read "
            + file
            + ": "
            + (Files.isDirectory(file) ? "it is a folder" : cause(problem))
            + "; check the path"
            + (namedAt.path().isEmpty() ? "" : ", which is relative to the case file"));
  }

  public static RunFailure unwritable(Path file, IOException problem) {
    return new RunFailure(
        RunFailure.Kind.OUTPUT,
        "cannot write "
            + file
            + ": "
            + cause(problem)
            + "; make room there, or choose another folder with --out");
  }

  private static String cause(IOException problem) {
    if (problem instanceof NoSuchFileException) {
      return "there is no such file";
    } else if (problem instanceof AccessDeniedException) {
      return "permission is denied";
    } else if (problem instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return String.valueOf(
        problem instanceof FileSystemException named ? named.getReason() : problem.getMessage());
  }
}
