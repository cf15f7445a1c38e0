package dev.quartet.report.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Thinning a long history for a chart. */
class DecimatedCurveTest {
  /** The x values that remain of a curve whose x is 0, 1, 2 and so on. */
  private static double[] kept(int room, int length, IntToDoubleFunction y) throws IOException {
    DecimatedCurve curve = new DecimatedCurve(room);
    IntStream.range(0, length).forEach(x -> curve.add(x, y.applyAsDouble(x)));
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      curve.write(json);
      json.writeEndObject();
    }
    String list = text.toString().replaceAll(".*\"x\":\\[(.*?)].*", "$1");
    return Stream.of(list.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void aShortCurveIsKeptWhole() throws IOException {
    assertThat(kept(100, 5, Math::sin)).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void aLongCurveKeepsItsEndsAndItsSpikes() throws IOException {
    assertThat(kept(100, 10_000, x -> x == 1234 ? 9 : x == 7777 ? -9 : Math.sin(x)))
        .hasSizeBetween(50, 102)
        .isSorted()
        .contains(0, 1234, 7777, 9999);
  }
}
