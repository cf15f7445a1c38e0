package dev.quartet.formats.internal.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Optional;

/**
 * What the file system says of a file, which changes whenever its bytes do.
 *
 * @param identity tells a file from another that has taken its name, where the system can
 */
record FileStamp(long size, FileTime modified, Optional<Object> identity) {
  /** Empty unless there is a regular file. */
  static Optional<FileStamp> of(Path path) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      return file.isRegularFile()
          ? Optional.of(
              new FileStamp(
                  file.size(), file.lastModifiedTime(), Optional.ofNullable(file.fileKey())))
          : Optional.empty();
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  /**
   * Whether the same file has been written to. One that was replaced stays whole while it is open.
   */
  boolean isOverwritten(Path path) {
    return of(path).filter(now -> now.identity.equals(identity) && !now.equals(this)).isPresent();
  }
}
