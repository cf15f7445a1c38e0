package dev.quartet.protocol.internal;

import java.util.function.Consumer;
import dev.quartet.protocol.v1.FieldPart;
import java.util.List;
/** Cuts a field into messages within the size that the protocol allows, and joins them again. */
public final class FieldParts {
  /** Small enough that both ends work at once, and that a part stays in the cache. */
  public static final int VALUES_PER_PART = 1 << 14;

  private FieldParts() {}

  public static void split(String name, double[] values, Consumer<FieldPart> sender) {
    for (int first = 0; first < values.length; first += VALUES_PER_PART) {
      FieldPart.Builder part = FieldPart.newBuilder().setName(name);
      for (int i = first, end = Math.min(values.length, first + VALUES_PER_PART); i < end; i++) {
        part.addValues(values[i]);
      }
      sender.accept(part.build());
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
