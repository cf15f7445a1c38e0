package dev.quartet.formats.internal.netcdf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Writes netCDF's 64-bit offset format. Records follow the fixed part, and can be appended one by
 * one.
 */
public final class NetCdfWriter {
  /** Where the file says how many records it has. */
  public static final int RECORD_COUNT_AT = 4;

  private static final int CHAR = 2;
  private static final int INT = 4;
  private static final int FLOAT = 5;
  private static final int DOUBLE = 6;

  private interface Values {
    void write(DataOutputStream out) throws IOException;
  }

  private record Variable(
      String name,
      int type,
      List<String> dimensions,
      Map<String, Object> attributes,
      long bytes,
      Optional<Values> fixed) {}

  private final Map<String, Integer> dimensions = new LinkedHashMap<>();
  private final Map<String, Object> attributes;
  private final List<Variable> variables = new ArrayList<>();

  /** An attribute is a String, an Integer or a Float. */
  public NetCdfWriter(Map<String, Object> attributes) {
    this.attributes = attributes;
  }

  /** A length of 0 makes the record dimension. Returns the name. */
  public String dimension(String name, int length) {
    dimensions.put(name, length);
    return name;
  }

  public void integers(
      String name, Map<String, Object> own, IntUnaryOperator value, String... over) {
    add(
        name,
        INT,
        own,
        over,
        Optional.of(
            out -> {
              for (int i = 0, count = count(over); i < count; i++) {
                out.writeInt(value.applyAsInt(i));
              }
            }));
  }

  public void reals(String name, IntToDoubleFunction value, String... over) {
    add(name, DOUBLE, Map.of(), over, Optional.of(out -> writeReals(count(over), value, out)));
  }

  /** Rows of characters; a name that is too long is cut. */
  public void names(String name, List<String> rows, String over, String width) {
    names(name, Map.of(), rows, over, width);
  }

  public void names(
      String name, Map<String, Object> own, List<String> rows, String over, String width) {
    int size = count(width);
    add(
        name,
        CHAR,
        own,
        new String[] {over, width},
        Optional.of(
            out -> {
              for (String row : rows) {
                out.write(Arrays.copyOf(Arrays.copyOf(row.getBytes(UTF_8), size - 1), size));
              }
              out.write(new byte[-(size * rows.size()) & 3]);
            }));
  }

  /** Reals that each record has, in the order in which they are declared. */
  public void recorded(String name, Map<String, Object> own, String... over) {
    add(name, DOUBLE, own, over, Optional.empty());
  }

  public static void writeReals(int count, IntToDoubleFunction value, OutputStream out)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * Math.min(count, 8192));
    for (int i = 0; i < count; ) {
      for (buffer.clear(); i < count && buffer.hasRemaining(); i++) {
        buffer.putDouble(value.applyAsDouble(i));
      }
      out.write(buffer.array(), 0, buffer.position());
    }
  }

  /** Writes the header and the fixed variables: a file with no records. */
  public void write(OutputStream target) throws IOException {
    DataOutputStream out = new DataOutputStream(target);
    out.write(header(header(0).length));
    for (Variable variable : variables) {
      if (variable.fixed.isPresent()) {
        variable.fixed.get().write(out);
      }
    }
    out.flush();
  }

  private void add(
      String name, int type, Map<String, Object> own, String[] over, Optional<Values> fixed) {
    long bytes = (long) count(over) * (type == CHAR ? 1 : type == INT ? 4 : 8);
    variables.add(new Variable(name, type, List.of(over), own, (bytes + 3) & -4, fixed));
  }

  private int count(String... over) {
    return Arrays.stream(over)
        .mapToInt(name -> Math.max(1, requireNonNull(dimensions.get(name))))
        .reduce(1, Math::multiplyExact);
  }

  private byte[] header(long dataStart) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(new byte[] {'C', 'D', 'F', 2, 0, 0, 0, 0});
    writeList(10, dimensions.size(), out);
    for (Map.Entry<String, Integer> dimension : dimensions.entrySet()) {
      writeText(dimension.getKey(), out);
      out.writeInt(dimension.getValue());
    }
    writeAttributes(attributes, out);
    writeList(11, variables.size(), out);
    Map<String, Integer> numbers = new HashMap<>();
    dimensions.keySet().forEach(name -> numbers.put(name, numbers.size()));
    long[] next = {
      dataStart,
      dataStart
          + variables.stream()
              .filter(variable -> variable.fixed.isPresent())
              .mapToLong(Variable::bytes)
              .sum()
    };
    for (Variable variable : variables) {
      writeText(variable.name, out);
      out.writeInt(variable.dimensions.size());
      for (String dimension : variable.dimensions) {
        out.writeInt(requireNonNull(numbers.get(dimension)));
      }
      writeAttributes(variable.attributes, out);
      out.writeInt(variable.type);
      out.writeInt((int) variable.bytes);
      int part = variable.fixed.isPresent() ? 0 : 1;
      out.writeLong(next[part]);
      next[part] += variable.bytes;
    }
    return bytes.toByteArray();
  }

  private static void writeAttributes(Map<String, Object> attributes, DataOutputStream out)
      throws IOException {
    writeList(12, attributes.size(), out);
    for (Map.Entry<String, Object> attribute : new TreeMap<>(attributes).entrySet()) {
      writeText(attribute.getKey(), out);
      if (attribute.getValue() instanceof Number number) {
        out.writeInt(number instanceof Float ? FLOAT : INT);
        out.writeInt(1);
        out.writeInt(
            number instanceof Float
                ? Float.floatToIntBits(number.floatValue())
                : number.intValue());
      } else {
        out.writeInt(CHAR);
        writeText(attribute.getValue().toString(), out);
      }
    }
  }

  private static void writeList(int tag, int length, DataOutputStream out) throws IOException {
    out.writeInt(length == 0 ? 0 : tag);
    out.writeInt(length);
  }

  private static void writeText(String text, DataOutputStream out) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(Arrays.copyOf(bytes, (bytes.length + 3) & -4));
  }
}
