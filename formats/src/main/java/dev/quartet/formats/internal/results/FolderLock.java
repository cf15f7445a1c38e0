package dev.quartet.formats.internal.results;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Locks a results folder for one run, against other processes and other threads of this one. */
final class FolderLock implements AutoCloseable {
  private static final String NAME = ".quartet-lock";

  /**
   * The folders that this process has locked. Closing any channel to a file releases all of a
   * process's POSIX locks on it, so a second one must never be opened.
   */
  private static final Set<Object> HELD = ConcurrentHashMap.newKeySet();

  private final Object identity;
  private final FileChannel channel;

  private FolderLock(Object identity, FileChannel channel) {
    this.identity = identity;
    this.channel = channel;
  }

  /** Empty if the folder is in use. */
  static Optional<FolderLock> take(Path folder) throws IOException {
    Object identity =
        Objects.requireNonNullElse(
            Files.readAttributes(folder, BasicFileAttributes.class).fileKey(), folder.toRealPath());
    if (!HELD.add(identity)) {
      return Optional.empty();
    }
    FileChannel channel = null;
    boolean locked = false;
    try {
      channel =
          FileChannel.open(
              folder.resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      locked = channel.tryLock() != null;
      return locked ? Optional.of(new FolderLock(identity, channel)) : Optional.empty();
    } catch (OverlappingFileLockException heldByAnotherClassLoader) {
      return Optional.empty();
    } finally {
      if (!locked) {
        release(identity, channel);
      }
    }
  }

  static boolean isHeld(Path folder) {
    try {
      if (!Files.exists(folder.resolve(NAME))) {
        return false;
      }
      Optional<FolderLock> lock = take(folder);
      if (lock.isPresent()) {
        lock.get().close();
      }
      return lock.isEmpty();
    } catch (IOException readOnly) {
      return false;
    }
  }

  private static void release(Object identity, @Nullable FileChannel channel) throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      HELD.remove(identity);
    }
  }

  @Override
  public void close() throws IOException {
    if (channel.isOpen()) {
      release(identity, channel);
    }
  }
}
