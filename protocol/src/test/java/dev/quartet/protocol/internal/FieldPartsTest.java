package dev.quartet.protocol.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.protocol.v1.FieldPart;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sending a field in parts. */
class FieldPartsTest {
  private static final int FULL = FieldParts.VALUES_PER_PART;

  @ParameterizedTest
  @ValueSource(ints = {1, FULL - 1, FULL, FULL + 1, 3 * FULL + 5})
  void everyValueSurvivesTheWireInTheFewestParts(int count) throws IOException {
    double[] values = new Random(1).doubles(count, -1e9, 1e9).toArray();
    List<byte[]> sent = new ArrayList<>();
    FieldParts.split("temperature", values, part -> sent.add(part.toByteArray()));
    List<FieldPart> received = new ArrayList<>();
    for (byte[] bytes : sent) {
      received.add(FieldPart.parseFrom(bytes));
    }
    assertThat(received)
        .hasSize((count + FULL - 1) / FULL)
        .allMatch(part -> part.getName().equals("temperature"));
    assertThat(FieldParts.join(received)).isEqualTo(values);
  }
}
