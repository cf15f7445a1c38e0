package dev.quartet.formats.internal.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Optional;

/**
 * A file's size, modification time and identity, which are used to detect changes.
 *
 * @param identity distinguishes a file from another that has replaced it, if the file system can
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
   * Whether the same file has been modified. A file that was replaced does not count, since the
   * open one is still intact.
   */
  boolean isOverwritten(Path path) {
    return of(path).filter(now -> now.identity.equals(identity) && !now.equals(this)).isPresent();
  }
}
