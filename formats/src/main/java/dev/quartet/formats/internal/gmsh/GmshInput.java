package dev.quartet.formats.internal.gmsh;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * Reads the words and numbers of a Gmsh file. Every count is checked against the bytes that remain.
 */
final class GmshInput {
  private static final int WORD_LIMIT = 1024;

  private final Path file;
  private final InputStream in;
  private final long length;
  private final byte[] buffer = new byte[1 << 16];
  private final ByteBuffer binary = ByteBuffer.allocate(8);
  private final char[] word = new char[WORD_LIMIT];
  private int wordLength;
  private int at;
  private int filled;
  private long consumed;
  private int line = 1;
  private boolean isBinary;
  private int sizeBytes = 8;

  GmshInput(Path file, InputStream in, long length) {
    this.file = file;
    this.in = in;
    this.length = length;
  }

  /** Reads the number 1 that shows the byte order, after which numbers are binary. */
  void switchToBinary(int bytesInASize) throws IOException {
    if (bytesInASize != 4 && bytesInASize != 8) {
      throw fault("its header gives a data size of " + bytesInASize + " and not 4 or 8");
    }
    sizeBytes = bytesInASize;
    isBinary = true;
    binary.order(ByteOrder.LITTLE_ENDIAN);
    binary.order(integer() == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
  }

  boolean isBinary() {
    return isBinary;
  }

  int integer() throws IOException {
    return isBinary ? bytes(4).getInt() : narrow(textInteger());
  }

  /** A size_t. */
  long size() throws IOException {
    if (!isBinary) {
      return textInteger();
    }
    return sizeBytes == 8 ? bytes(8).getLong() : Integer.toUnsignedLong(bytes(4).getInt());
  }

  double real() throws IOException {
    if (isBinary) {
      return bytes(8).getDouble();
    }
    readWord();
    try {
      return NumberInput.parseDouble(word, 0, wordLength, true);
    } catch (NumberFormatException notANumber) {
      throw unexpected("a number");
    }
  }

  long textInteger() throws IOException {
    readWord();
    int first = word[0] == '-' || word[0] == '+' ? 1 : 0;
    if (wordLength <= first || wordLength > 18) {
      throw unexpected("a whole number");
    }
    long value = 0;
    for (int i = first; i < wordLength; i++) {
      if (word[i] < '0' || word[i] > '9') {
        throw unexpected("a whole number");
      }
      value = 10 * value + (word[i] - '0');
    }
    return word[0] == '-' ? -value : value;
  }

  /**
   * Checks that the rest of the file is long enough for a count of items, and returns the count.
   */
  int count(long count, int numbersEach, String things) {
    if (count < 0
        || count > (length - consumed - at) / ((isBinary ? 4L : 2L) * numbersEach)
        || count > Integer.MAX_VALUE / 4) {
      throw fault(
          "it announces " + count + " " + things + ", more than the rest of the file can hold");
    }
    return (int) count;
  }

  /** The next word, or "" at the end of the file. */
  String word() throws IOException {
    readWord();
    return new String(word, 0, wordLength);
  }

  void expect(String wanted) throws IOException {
    if (!word().equals(wanted)) {
      throw unexpected(wanted);
    }
  }

  String restOfLine() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (int c = next(); c >= 0 && c != '\n'; c = next()) {
      if (text.size() < WORD_LIMIT) {
        text.write(c);
      }
    }
    line++;
    return TextFile.decode(text.toByteArray()).strip();
  }

  void skipPast(String marker) throws IOException {
    for (int matched = 0; matched < marker.length(); ) {
      int c = next();
      if (c < 0) {
        throw fault("it ends before " + marker);
      }
      line += c == '\n' ? 1 : 0;
      matched = c == marker.charAt(matched) ? matched + 1 : c == marker.charAt(0) ? 1 : 0;
    }
  }

  BadInput fault(String what) {
    return fault(place(), what);
  }

  BadInput fault(Place place, String what) {
    return place.error("the file is truncated or damaged: " + what + "; export it from Gmsh again");
  }

  Place place() {
    return Place.of(file.toString(), isBinary ? 0 : line);
  }

  private int narrow(long value) {
    if (value != (int) value) {
      throw unexpected("a smaller number");
    }
    return (int) value;
  }

  private BadInput unexpected(String wanted) {
    return fault(
        "expected "
            + wanted
            + " but "
            + (wordLength == 0
                ? "it ends"
                : "found " + Spelling.quote(new String(word, 0, wordLength))));
  }

  /** Leaves the position after the word's line if that holds no more, where binary data starts. */
  private void readWord() throws IOException {
    int c = next();
    for (; c >= 0 && c <= ' '; c = next()) {
      line += c == '\n' ? 1 : 0;
    }
    for (wordLength = 0; c > ' ' && wordLength < WORD_LIMIT; c = next()) {
      word[wordLength++] = (char) c;
    }
    if (c >= 0 && !(isBinary && c == '\n')) {
      at--;
    }
  }

  private ByteBuffer bytes(int count) throws IOException {
    if (at + count <= filled) {
      System.arraycopy(buffer, at, binary.array(), 0, count);
      at += count;
      return binary.clear();
    }
    for (int i = 0; i < count; i++) {
      int c = next();
      if (c < 0) {
        throw fault("it ends within binary data");
      }
      binary.array()[i] = (byte) c;
    }
    return binary.clear();
  }

  private int next() throws IOException {
    if (at == filled) {
      consumed += filled;
      filled = Math.max(0, in.read(buffer));
      at = 0;
    }
    return at < filled ? buffer[at++] & 0xff : -1;
  }
}
