package dev.quartet.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** Reads text files that users have written, detecting their encoding and line endings. */
public final class TextFile {
  public static final int SIZE_LIMIT = 16 << 20;
  public static final int DECK_LIMIT = 256 << 20;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private record Mark(String hex, String encoding) {}

  private static final List<Mark> MARKS =
      List.of(
          new Mark("efbbbf", "UTF-8"),
          new Mark("fffe0000", "UTF-32LE"),
          new Mark("0000feff", "UTF-32BE"),
          new Mark("fffe", "UTF-16LE"),
          new Mark("feff", "UTF-16BE"));

  private TextFile() {}

  /**
   * The text with lines ending in \n. A file that cannot be read is an error at {@code namedAt}.
   */
  public static String read(Path file, Place namedAt) {
    return read(file, namedAt, SIZE_LIMIT);
  }

  public static BadInput tooLarge(Path file) {
    return Place.of(file.toString(), 0)
        .error(
            "is larger than the "
                + (SIZE_LIMIT >> 20)
                + " MiB that a case file or a table may be, or the "
                + (DECK_LIMIT >> 20)
                + " MiB of a deck; is it the right file?");
  }

  public static String read(Path file, Place namedAt, int limit) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = Files.size(file) > limit ? null : in.readNBytes(limit + 1);
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, namedAt);
    }
    Place place = Place.of(file.toString(), 0);
    if (bytes == null || bytes.length > limit) {
      throw tooLarge(file);
    }
    String text = decode(bytes);
    if (text.indexOf('\0') >= 0) {
      throw place.error(
          "is not a text file; save it as plain text"
              + (text.startsWith("PK") ? ", a spreadsheet as CSV" : ""));
    }
    // DOS ends files with control-Z.
    return (text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /**
   * Decodes by the byte-order mark if there is one; otherwise as UTF-16 or UTF-8 if the bytes fit;
   * otherwise as Windows-1252.
   */
  public static String decode(byte[] bytes) {
    String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    for (Mark mark : MARKS) {
      if (head.startsWith(mark.hex)) {
        int length = mark.hex.length() / 2;
        return new String(bytes, length, bytes.length - length, Charset.forName(mark.encoding));
      }
    }
    if (bytes.length >= 4 && bytes.length % 2 == 0) {
      int[] zeros = new int[2];
      for (int i = 0; i < bytes.length; i++) {
        zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
      }
      if (Math.max(zeros[0], zeros[1]) > bytes.length / 4
          && Math.min(zeros[0], zeros[1]) <= bytes.length / 50) {
        return new String(
            bytes, zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, WINDOWS);
    }
  }
}
