package dev.quartet.coordinator.internal.checkpoint;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import com.google.protobuf.UnsafeByteOperations;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * A protobuf header followed by arrays of doubles, each with a checksum. The arrays are kept
 * outside protobuf, which is limited to 2 GB and copies one value at a time.
 */
public final class Packet {
  private static final int BUFFER_DOUBLES = 8192;

  private final List<Doubles> arrays = new ArrayList<>();
  private byte[] header = new byte[0];

  /** Adds an array, and returns the index by which the header refers to it. */
  public int add(Doubles array) {
    int known = arrays.indexOf(array);
    if (known < 0) {
      arrays.add(array);
    }
    return known < 0 ? arrays.size() - 1 : known;
  }

  public Doubles array(int number) {
    return arrays.get(number);
  }

  public Packet withHeader(MessageLite message) {
    header = message.toByteArray();
    return this;
  }

  public ByteString header() {
    return UnsafeByteOperations.unsafeWrap(header);
  }

  public void writeTo(OutputStream target) throws IOException {
    CRC32C sum = new CRC32C();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(target, sum));
    out.writeInt(header.length);
    out.write(header);
    out.writeInt(arrays.size());
    out.writeInt((int) sum.getValue());
    for (Doubles array : arrays) {
      sum.reset();
      out.writeInt(array.size());
      double[] values = new double[Math.min(BUFFER_DOUBLES, array.size())];
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
      for (int first = 0; first < array.size(); first += BUFFER_DOUBLES) {
        int count = Math.min(BUFFER_DOUBLES, array.size() - first);
        array.copyTo(first, values, 0, count);
        bytes.asDoubleBuffer().put(values, 0, count);
        out.write(bytes.array(), 0, Double.BYTES * count);
      }
      out.writeInt((int) sum.getValue());
    }
    out.flush();
  }

  /**
   * {@code size} is the number of bytes in the source. It limits what a damaged length can
   * allocate.
   */
  public static Packet read(InputStream source, long size) throws IOException {
    CRC32C sum = new CRC32C();
    DataInputStream in = new DataInputStream(new CheckedInputStream(source, sum));
    Packet packet = new Packet();
    packet.header = new byte[length(in, size)];
    in.readFully(packet.header);
    int count = length(in, size);
    verify(in, sum);
    long left = size;
    while (packet.arrays.size() < count) {
      double[] values = new double[length(in, left / Double.BYTES)];
      left -= (long) Double.BYTES * values.length;
      ByteBuffer bytes =
          ByteBuffer.allocate(Double.BYTES * Math.min(BUFFER_DOUBLES, values.length));
      for (int first = 0; first < values.length; first += BUFFER_DOUBLES) {
        int part = Math.min(BUFFER_DOUBLES, values.length - first);
        in.readFully(bytes.array(), 0, Double.BYTES * part);
        bytes.asDoubleBuffer().get(values, first, part);
      }
      verify(in, sum);
      packet.arrays.add(Doubles.adopt(values));
    }
    return packet;
  }

  private static int length(DataInputStream in, long limit) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > limit) {
      throw new EOFException();
    }
    return length;
  }

  private static void verify(DataInputStream in, CRC32C sum) throws IOException {
    int expected = (int) sum.getValue();
    if (in.readInt() != expected) {
      throw new IOException("a checksum is wrong");
    }
    sum.reset();
  }
}
