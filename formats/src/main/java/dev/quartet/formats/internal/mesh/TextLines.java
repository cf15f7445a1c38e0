package dev.quartet.formats.internal.mesh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a mesh file that is text, one at a time, with any line ending. */
public final class TextLines implements AutoCloseable {
  private static final int LINE_LIMIT = 16 << 20;

  /** A line without the blanks around it. Its methods throw {@link BadInput}. */
  public record Line(String text, Place place) {
    /** The words, as separated by blanks. */
    public List<String> words() {
      List<String> words = new ArrayList<>();
      for (int start = 0, end = 0; end <= text.length(); end++) {
        if (end == text.length() || text.charAt(end) <= ' ') {
          if (end > start) {
            words.add(text.substring(start, end));
          }
          start = end + 1;
        }
      }
      return words;
    }

    public int whole(String word) {
      try {
        return Integer.parseInt(word);
      } catch (NumberFormatException notWhole) {
        throw expected("a whole number up to " + Integer.MAX_VALUE, word);
      }
    }

    /** Parses a finite number, which may have a Fortran exponent. */
    public double real(String word) {
      try {
        double value = NumberInput.parseDouble(word.replace('D', 'E').replace('d', 'e'), true);
        char last = word.charAt(word.length() - 1);
        if (Double.isFinite(value) && (last == '.' || Character.isDigit(last))) {
          return value;
        }
      } catch (NumberFormatException notANumber) {
        throw expected("a number", word);
      }
      throw expected("a finite number", word);
    }

    public BadInput expected(String wanted, String found) {
      return fault("expected " + wanted + " but found " + Spelling.quote(found));
    }

    public BadInput fault(String what) {
      return damaged(place, what);
    }
  }

  private final Place file;
  private final Reader in;
  private final boolean wide;
  private final char[] buffer = new char[1 << 13];
  private final StringBuilder text = new StringBuilder();
  private int at;
  private int filled;
  private int number;
  private boolean afterReturn;

  public TextLines(Path path) throws IOException {
    file = Place.of(path.toString(), 0);
    InputStream stream = new BufferedInputStream(Files.newInputStream(path));
    try {
      stream.mark(2);
      Charset charset = charsetOf(stream.read(), stream.read());
      stream.reset();
      wide = !charset.equals(ISO_8859_1);
      in = new InputStreamReader(stream, charset);
    } catch (IOException problem) {
      stream.close();
      throw problem;
    }
  }

  /** Text that is not UTF-16 is read as bytes, and decoded line by line. */
  private static Charset charsetOf(int first, int second) {
    if ((first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff)) {
      return StandardCharsets.UTF_16;
    } else if ((first == 0) == (second == 0)) {
      return ISO_8859_1;
    }
    return first == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  public static BadInput damaged(Place place, String what) {
    return place.error(what + "; correct the file, or export the mesh again");
  }

  /** Null at the end of the file. */
  public @Nullable Line next() throws IOException {
    text.setLength(0);
    boolean ascii = true;
    int c = read();
    if (afterReturn && c == '\n') {
      c = read();
    }
    if (c < 0) {
      return null;
    }
    number++;
    for (; c >= 0 && c != '\n' && c != '\r'; c = read()) {
      if (c == 0 || text.length() == LINE_LIMIT) {
        throw damaged(
            place(),
            c == 0
                ? "the line is not text"
                : "the line is longer than " + (LINE_LIMIT >> 20) + " MiB");
      }
      ascii &= c < 128;
      text.append((char) c);
    }
    afterReturn = c == '\r';
    String line = text.toString();
    String decoded = ascii || wide ? line : TextFile.decode(line.getBytes(ISO_8859_1));
    return new Line((ascii ? decoded : decoded.replace('\u00a0', ' ')).trim(), place());
  }

  /** The location of the last line that was read. */
  public Place place() {
    return file.at(number);
  }

  private int read() throws IOException {
    if (at == filled) {
      filled = Math.max(0, in.read(buffer));
      at = 0;
    }
    return at < filled ? buffer[at++] : -1;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
