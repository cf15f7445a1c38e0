package dev.quartet.coordinator.internal.cluster;

import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import java.io.IOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Divides a packet into chunks that are small enough to be actor messages, and joins them again.
 */
public final class Chunks {
  /** Small enough that heartbeats never wait long behind a chunk. */
  private static final int CHUNK_BYTES = 1 << 16;

  private Chunks() {}

  public static List<ByteString> split(Packet packet) {
    List<ByteString> chunks = new ArrayList<>();
    try (ByteString.Output bytes = ByteString.newOutput(CHUNK_BYTES / 16)) {
      packet.writeTo(
          new OutputStream() {
            @Override
            public void write(int value) {
              write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] source, int from, int length) {
              for (int at = from, count; at < from + length; at += count) {
                if (bytes.size() == CHUNK_BYTES) {
                  chunks.add(bytes.toByteString());
                  bytes.reset();
                }
                count = Math.min(from + length - at, CHUNK_BYTES - bytes.size());
                bytes.write(source, at, count);
              }
            }
          });
      chunks.add(bytes.toByteString());
      return chunks;
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  public static Packet join(List<ByteString> chunks) throws IOException {
    return Packet.read(
        new SequenceInputStream(
            Collections.enumeration(chunks.stream().map(ByteString::newInput).toList())),
        chunks.stream().mapToLong(ByteString::size).sum());
  }
}
