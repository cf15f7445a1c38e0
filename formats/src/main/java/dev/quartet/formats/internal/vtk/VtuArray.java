package dev.quartet.formats.internal.vtk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Spelling;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Decodes one DataArray: text, base64 or raw, inline or appended, compressed or not. */
final class VtuArray {
  private static final String ZLIB = "vtkZLibDataCompressor";
  private static final String BASE64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final int[] DIGITS = IntStream.range(0, 256).map(BASE64::indexOf).toArray();
  private static final Map<String, Integer> SIZES =
      Map.of(
          "Int8", 1, "UInt8", 1, "Int16", 2, "UInt16", 2, "Int32", 4, "UInt32", 4, "Int64", 8,
          "UInt64", 8, "Float32", 4, "Float64", 8);

  /** The memory that one value needs in total: its bytes, a double, and its place in the mesh. */
  private static final int MEMORY_PER_VALUE = 32;

  private final VtuDocument.Tag root;
  private final VtuDocument.Tag tag;
  private final ByteBuffer source;
  private final boolean base64;
  private final ByteOrder order;

  /** Bits of base64 that are decoded and not yet returned. */
  private int bits;

  private int bitCount;

  private VtuArray(VtuDocument document, VtuDocument.Tag tag, boolean appended) {
    root = document.root();
    this.tag = tag;
    order =
        root.get("byte_order", "").equals("BigEndian")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    base64 =
        !appended
            || document.named("AppendedData").stream()
                .noneMatch(data -> data.get("encoding", "").equals("raw"));
    source =
        appended
            ? document.appended().duplicate()
            : ByteBuffer.wrap(tag.text().toString().getBytes(ISO_8859_1));
    if (appended) {
      source.position(Math.min(source.limit(), tag.count("offset", "")));
    }
  }

  /** The array must have exactly {@code count} values. */
  static double[] values(VtuDocument document, VtuDocument.Tag tag, long count) {
    if (count
        > Math.min(Integer.MAX_VALUE / 8, Runtime.getRuntime().maxMemory() / MEMORY_PER_VALUE)) {
      throw tag.place()
          .error(
              "the array should have "
                  + count
                  + " values, too many for the run's memory; check the file's counts, or use a"
                  + " smaller mesh");
    }
    String format = tag.get("format", "");
    return switch (format) {
      case "ascii" -> fromText(tag, count);
      case "binary", "appended" ->
          new VtuArray(document, tag, format.equals("appended")).fromBytes((int) count);
      default -> throw tag.fault("the array has the unknown format " + Spelling.quote(format));
    };
  }

  private static double[] fromText(VtuDocument.Tag tag, long count) {
    DoubleStream.Builder values = DoubleStream.builder();
    boolean single = tag.get("type", "").equals("Float32");
    StringBuilder text = tag.text();
    TextLines.Line line = new TextLines.Line("", tag.place());
    for (int start = 0, end = 0; end <= text.length(); end++) {
      if (end == text.length() || text.charAt(end) <= ' ') {
        if (end > start) {
          double value = line.real(text.substring(start, end));
          values.add(single ? (float) value : value);
        }
        if (end < text.length() && text.charAt(end) == '\n') {
          line = new TextLines.Line("", line.place().at(line.place().line() + 1));
        }
        start = end + 1;
      }
    }
    double[] all = values.build().toArray();
    if (all.length != count) {
      throw tag.fault("the array has " + all.length + " values, and " + count + " are needed");
    }
    return all;
  }

  private double[] fromBytes(int count) {
    String type = tag.get("type", "");
    Integer size = SIZES.get(type);
    if (size == null) {
      throw tag.fault("the array has the unknown type " + Spelling.quote(type));
    }
    String compressor = root.get("compressor", "");
    if (!compressor.isEmpty() && !compressor.equals(ZLIB)) {
      throw root.place()
          .error(
              "the compressor "
                  + Spelling.quote(compressor)
                  + " is not supported; save the file with zlib or no compression");
    }
    int length = count * size;
    ByteBuffer data = compressor.isEmpty() ? plain(length) : inflated(length);
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] =
          switch (type) {
            case "Int8" -> data.get();
            case "UInt8" -> Byte.toUnsignedInt(data.get());
            case "Int16" -> data.getShort();
            case "UInt16" -> Short.toUnsignedInt(data.getShort());
            case "Int32" -> data.getInt();
            case "UInt32" -> (double) Integer.toUnsignedLong(data.getInt());
            case "Float32" -> data.getFloat();
            case "Float64" -> data.getDouble();
            default -> (double) data.getLong();
          };
    }
    return values;
  }

  private ByteBuffer plain(int length) {
    long announced = headerNumber();
    if (announced != length) {
      throw wrongLength(announced, length);
    }
    return take(length);
  }

  /**
   * The header has the number of blocks, their size, the last one's, and each one's packed size.
   */
  private ByteBuffer inflated(int length) {
    long blocks = headerNumber();
    headerNumber();
    headerNumber();
    if (blocks < 0 || blocks > source.remaining() / Integer.BYTES) {
      throw truncated();
    }
    long[] packedSizes = new long[(int) blocks];
    Arrays.setAll(packedSizes, block -> headerNumber());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] chunk = new byte[1 << 14];
    Inflater inflater = new Inflater();
    try {
      for (long packedSize : packedSizes) {
        inflater.reset();
        inflater.setInput(take(packedSize));
        while (!inflater.finished() && out.size() <= length) {
          int size = inflater.inflate(chunk);
          if (size == 0 && !inflater.finished()) {
            throw truncated();
          }
          out.write(chunk, 0, size);
        }
      }
    } catch (DataFormatException thrown) {
      throw tag.fault("the array's compressed data is damaged (" + thrown.getMessage() + ")");
    } finally {
      inflater.end();
    }
    if (out.size() != length) {
      throw wrongLength(out.size(), length);
    }
    return ByteBuffer.wrap(out.toByteArray()).order(order);
  }

  private long headerNumber() {
    return root.get("header_type", "").equals("UInt64")
        ? take(Long.BYTES).getLong()
        : Integer.toUnsignedLong(take(Integer.BYTES).getInt());
  }

  private ByteBuffer take(long count) {
    if (count < 0 || count > source.remaining()) {
      throw truncated();
    }
    byte[] bytes = new byte[(int) count];
    if (base64) {
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = decodeByte();
      }
    } else {
      source.get(bytes);
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  /** Writers encode header and data together or apart, so padding may come anywhere. */
  private byte decodeByte() {
    while (bitCount < Byte.SIZE) {
      if (!source.hasRemaining()) {
        throw truncated();
      }
      int letter = Byte.toUnsignedInt(source.get());
      if (DIGITS[letter] >= 0) {
        bits = bits << 6 | DIGITS[letter];
        bitCount += 6;
      } else if (letter == '=') {
        bitCount = 0;
      } else if (letter > ' ') {
        throw tag.fault("the array's data is not base64");
      }
    }
    bitCount -= Byte.SIZE;
    return (byte) (bits >> bitCount);
  }

  private BadInput truncated() {
    return tag.fault("the array's data ends too soon");
  }

  private BadInput wrongLength(long found, int needed) {
    return tag.fault("the array has " + found + " bytes, and " + needed + " are needed");
  }
}
