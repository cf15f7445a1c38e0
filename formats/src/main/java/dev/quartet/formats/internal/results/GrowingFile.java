package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.run.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file that is appended to in single writes, so that it is valid at any time and after a crash.
 */
public final class GrowingFile implements AutoCloseable {
  private final Path path;
  private final FileChannel channel;
  private final Runnable onChange;

  GrowingFile(Path path, Runnable onChange) {
    this.onChange = onChange;
    this.path = path;
    try {
      channel = FileChannel.open(path, StandardOpenOption.WRITE);
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  /**
   * Inserts text before the footer at the end of the file. If that fails, the file is unchanged.
   */
  public void append(String text, String footer) {
    try {
      byte[] tail = footer.getBytes(UTF_8);
      long at = channel.size() - tail.length;
      try {
        put(at, ByteBuffer.wrap((text + footer).getBytes(UTF_8)));
      } catch (IOException full) {
        channel.truncate(at + tail.length);
        put(at, ByteBuffer.wrap(tail));
        throw full;
      }
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  /** Adds bytes that readers ignore until something else points to them. */
  public void append(Content content) {
    try {
      OutputStream out =
          new BufferedOutputStream(
              Channels.newOutputStream(channel.position(channel.size())), 1 << 16);
      content.writeTo(out);
      out.flush();
      onChange.run();
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  public void overwrite(long position, ByteBuffer bytes) {
    try {
      put(position, bytes);
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  void truncate(long length) {
    try {
      channel.truncate(length);
      onChange.run();
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  long size() {
    try {
      return channel.size();
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }

  private void put(long position, ByteBuffer bytes) throws IOException {
    for (long at = position; bytes.hasRemaining(); ) {
      at += channel.write(bytes, at);
    }
    onChange.run();
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException problem) {
      throw FileFaults.unwritable(path, problem);
    }
  }
}
