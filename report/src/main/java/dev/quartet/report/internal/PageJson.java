package dev.quartet.report.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes JSON that is safe inside an HTML script element, whatever text it contains. */
final class PageJson {
  private PageJson() {}

  static JsonGenerator to(OutputStream out) throws IOException {
    return new JsonFactory()
        .createGenerator(out)
        .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
        .setCharacterEscapes(new NoMarkup());
  }

  static void copySummary(Path file, JsonGenerator json) throws IOException {
    String text = TextFile.read(file, Place.of(file.toString(), 0));
    try (JsonParser summary = new JsonFactory().createParser(text)) {
      if (summary.nextToken() != JsonToken.START_OBJECT) {
        throw new JsonParseException(summary, "no object");
      }
      json.copyCurrentStructure(summary);
    } catch (JsonProcessingException damage) {
      throw Place.of(
              file.toString(), damage.getLocation() == null ? 0 : damage.getLocation().getLineNr())
          .error("this is not the JSON that a run writes; put a copy back, or remove the file");
    }
  }

  /** Numbers that are not finite become null, which charts leave as gaps. */
  static void writeNumbers(JsonGenerator json, String name, double[] numbers) throws IOException {
    json.writeArrayFieldStart(name);
    for (double number : numbers) {
      if (Double.isFinite(number)) {
        json.writeNumber(number);
      } else {
        json.writeNull();
      }
    }
    json.writeEndArray();
  }

  /** Writes the bytes of a Uint16Array in Base64. */
  static void writeShorts(JsonGenerator json, String name, int count, IntUnaryOperator values)
      throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      bytes.putShort((short) values.applyAsInt(i));
    }
    json.writeBinaryField(name, bytes.array());
  }

  /** Writes the bytes of a Float32Array in Base64. */
  static void writeFloats(JsonGenerator json, String name, double[] values) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      bytes.putFloat((float) value);
    }
    json.writeBinaryField(name, bytes.array());
  }

  @SuppressWarnings("serial")
  private static final class NoMarkup extends CharacterEscapes {
    private final int[] escapes = standardAsciiEscapesForJSON();

    NoMarkup() {
      "<>&='".chars().forEach(character -> escapes[character] = ESCAPE_STANDARD);
    }

    @Override
    public int[] getEscapeCodesForAscii() {
      return escapes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return null;
    }
  }
}
