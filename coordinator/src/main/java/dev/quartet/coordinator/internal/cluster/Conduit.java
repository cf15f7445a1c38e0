package dev.quartet.coordinator.internal.cluster;

import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.protocol.internal.wire.Wire;
import java.io.IOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * One end of a line: carries packets whole and in order, over messages that are small and may be
 * lost. Only a window of parts is ever on its way, so a slow link or reader holds the sender back.
 */
public final class Conduit {
  private static final int PART_BYTES = 1 << 16;
  private static final int WINDOW = 32;

  /** The ticks without news after which parts are sent again; it doubles while none comes. */
  private static final int PATIENCE = 8;

  private static final int GREATEST_PATIENCE = 64;

  private final Consumer<Wire.Envelope.Builder> wire;
  private final Consumer<List<ByteString>> inbox;
  private final Deque<Wire.Part> waiting = new ArrayDeque<>();
  private final Deque<Wire.Part> onTheWay = new ArrayDeque<>();
  private final List<ByteString> arrived = new ArrayList<>();
  private long numbered;
  private long received;
  private boolean owesReceipt;
  private int silence;
  private int patience = PATIENCE;

  public Conduit(Consumer<Wire.Envelope.Builder> wire, Consumer<List<ByteString>> inbox) {
    this.wire = wire;
    this.inbox = inbox;
  }

  public static List<ByteString> cut(Packet packet) {
    List<ByteString> parts = new ArrayList<>();
    try (ByteString.Output bytes = ByteString.newOutput(PART_BYTES / 16)) {
      packet.writeTo(
          new OutputStream() {
            @Override
            public void write(int value) {
              write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] source, int from, int length) {
              for (int at = from, count; at < from + length; at += count) {
                if (bytes.size() == PART_BYTES) {
                  parts.add(bytes.toByteString());
                  bytes.reset();
                }
                count = Math.min(from + length - at, PART_BYTES - bytes.size());
                bytes.write(source, at, count);
              }
            }
          });
      parts.add(bytes.toByteString());
      return parts;
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  public static Packet join(List<ByteString> parts) throws IOException {
    return Packet.read(
        new SequenceInputStream(
            Collections.enumeration(parts.stream().map(ByteString::newInput).toList())),
        parts.stream().mapToLong(ByteString::size).sum());
  }

  public void send(List<ByteString> packet) {
    for (int i = 0; i < packet.size(); i++) {
      waiting.add(
          Wire.Part.newBuilder()
              .setNumber(numbered++)
              .setContent(packet.get(i))
              .setEndsPacket(i + 1 == packet.size())
              .build());
    }
    fillWindow();
  }

  public void receive(Wire.Envelope envelope) {
    while (!onTheWay.isEmpty() && onTheWay.element().getNumber() < envelope.getReceived()) {
      onTheWay.remove();
      silence = 0;
      patience = PATIENCE;
    }
    if (envelope.hasPart()) {
      take(envelope.getPart());
    }
    fillWindow();
  }

  /** To be called a few times a second. */
  public void tick() {
    if (!onTheWay.isEmpty() && ++silence >= patience) {
      onTheWay.forEach(this::transmit);
      silence = 0;
      patience = Math.min(2 * patience, GREATEST_PATIENCE);
    }
    if (owesReceipt) {
      wire.accept(receipt());
    }
  }

  /** The receipt for the end of a packet usually rides on what is sent in return. */
  private void take(Wire.Part part) {
    owesReceipt = true;
    if (part.getNumber() == received) {
      received++;
      arrived.add(part.getContent());
      if (part.getEndsPacket()) {
        inbox.accept(List.copyOf(arrived));
        arrived.clear();
      } else {
        wire.accept(receipt());
      }
    }
  }

  private void fillWindow() {
    while (!waiting.isEmpty() && onTheWay.size() < WINDOW) {
      onTheWay.add(waiting.element());
      transmit(waiting.remove());
    }
  }

  private void transmit(Wire.Part part) {
    wire.accept(receipt().setPart(part));
  }

  private Wire.Envelope.Builder receipt() {
    owesReceipt = false;
    return Wire.Envelope.newBuilder().setReceived(received);
  }
}
