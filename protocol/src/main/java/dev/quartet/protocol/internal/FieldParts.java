package dev.quartet.protocol.internal;

import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnsafeByteOperations;
import dev.quartet.protocol.v1.FieldPart;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;

/** Cuts a field into messages within the size that the protocol allows, and joins them again. */
public final class FieldParts {
  /** Small enough that both ends work at once, and that a part stays in the cache. */
  public static final int VALUES_PER_PART = 1 << 14;

  private FieldParts() {}

  /**
   * Splits a field. The parts are only for sending: their values are already encoded as bytes,
   * which the getters do not return.
   */
  public static void split(String name, double[] values, Consumer<FieldPart> sender) {
    for (int first = 0; first < values.length; first += VALUES_PER_PART) {
      int count = Math.min(values.length - first, VALUES_PER_PART);
      // Packed doubles are plain little-endian bytes, and one copy is far faster than the builder.
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asDoubleBuffer().put(values, first, count);
      UnknownFieldSet.Field packed =
          UnknownFieldSet.Field.newBuilder()
              .addLengthDelimited(UnsafeByteOperations.unsafeWrap(bytes.array()))
              .build();
      sender.accept(
          FieldPart.newBuilder()
              .setName(name)
              .setUnknownFields(
                  UnknownFieldSet.newBuilder()
                      .addField(FieldPart.VALUES_FIELD_NUMBER, packed)
                      .build())
              .build());
    }
  }

  public static double[] join(List<FieldPart> parts) {
    double[] values = new double[parts.stream().mapToInt(FieldPart::getValuesCount).sum()];
    int at = 0;
    for (FieldPart part : parts) {
      at = copy(part, values, at);
    }
    return values;
  }

  /** Copies a part's values to some place, and returns the place after them. */
  public static int copy(FieldPart part, double[] target, int at) {
    int count = part.getValuesCount();
    for (int i = 0; i < count; i++) {
      target[at + i] = part.getValues(i);
    }
    return at + count;
  }
}
