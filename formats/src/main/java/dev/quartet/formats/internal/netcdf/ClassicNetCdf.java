package dev.quartet.formats.internal.netcdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Reads netCDF's classic, 64-bit offset and CDF-5 formats. Every size is checked against the file's
 * length.
 */
final class ClassicNetCdf implements NetCdf {
  /** In the order of their numbers, from 1. */
  private static final List<ValueType> TYPES =
      List.of(
          ValueType.INT8,
          ValueType.CHAR,
          ValueType.INT16,
          ValueType.INT32,
          ValueType.FLOAT32,
          ValueType.FLOAT64,
          ValueType.UINT8,
          ValueType.UINT16,
          ValueType.UINT32,
          ValueType.INT64,
          ValueType.UINT64);

  private static final String FILL_VALUE = "_fillvalue";
  private static final int RANK_LIMIT = 16;

  /**
   * {@code shape} leaves out the record dimension, and {@code count} is the product of the rest.
   */
  private record Variable(
      ValueType type,
      boolean growing,
      List<Integer> shape,
      int count,
      long begin,
      Attributes attributes) {
    long bytes() {
      return (long) count * type.bytes();
    }

    double fillValue() {
      return attributes.numbers.getOrDefault(FILL_VALUE, Double.NaN);
    }
  }

  /** By their names in lower case. Of numbers only the single ones are kept. */
  private record Attributes(Map<String, String> texts, Map<String, Double> numbers) {}

  private final Path file;
  private final FileChannel channel;
  private final long length;
  private final Map<String, Variable> variables = new HashMap<>();
  private final Map<String, Integer> namedDimensions = new HashMap<>();
  private final DataInputStream header;
  private int version;
  private long recordSize;
  private int records;

  private ClassicNetCdf(Path file, FileChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    length = channel.size();
    header = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
  }

  static NetCdf open(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      ClassicNetCdf opened = new ClassicNetCdf(file, channel);
      opened.readHeader();
      return opened;
    } catch (IOException | BadInput fault) {
      channel.close();
      if (fault instanceof EOFException) {
        throw NetCdf.damaged(file, "it ends within its header");
      }
      throw fault;
    }
  }

  private void readHeader() throws IOException {
    version = header.readInt() & 0xff;
    if (version != 1 && version != 2 && version != 5) {
      throw NetCdf.damaged(file, "its netCDF version is " + version + ", and not 1, 2 or 5");
    }
    long announced = size();
    IntList dimensions = new IntList();
    for (int i = listLength(); i > 0; i--) {
      String name = name();
      long size = size();
      if (size < 0 || size > Integer.MAX_VALUE) {
        throw NetCdf.damaged(file, "its dimension " + Spelling.quote(name) + " is " + size);
      }
      dimensions.add((int) size);
      namedDimensions.put(name, (int) size);
    }
    attributes();
    for (int i = listLength(); i > 0; i--) {
      readVariable(dimensions);
    }
    List<Variable> growing = variables.values().stream().filter(Variable::growing).toList();
    recordSize =
        growing.stream()
            .mapToLong(
                variable -> growing.size() == 1 ? variable.bytes() : padded(variable.bytes()))
            .sum();
    long first = growing.stream().mapToLong(Variable::begin).min().orElse(length);
    long held = recordSize == 0 ? 0 : Math.max(0, length - first) / recordSize;
    if (announced < -1 || (announced > held && recordSize > 0)) {
      throw NetCdf.damaged(file, "it announces " + announced + " time steps and holds " + held);
    }
    // A streamed file leaves the count open.
    records = (int) Math.min(Integer.MAX_VALUE, announced < 0 ? held : Math.min(announced, held));
  }

  private void readVariable(IntList dimensions) throws IOException {
    String name = name();
    List<Integer> shape = new ArrayList<>();
    for (int i = count(); i > 0; i--) {
      int dimension = count();
      if (dimension >= dimensions.size() || shape.size() == RANK_LIMIT) {
        throw NetCdf.damaged(
            file, "its variable " + Spelling.quote(name) + " has a dimension that does not exist");
      }
      shape.add(dimensions.get(dimension));
    }
    boolean growing = !shape.isEmpty() && shape.get(0) == 0;
    List<Integer> fixed = growing ? shape.subList(1, shape.size()) : shape;
    Attributes attributes = attributes();
    ValueType type = type();
    header.skipNBytes(version == 5 ? 8 : 4);
    long begin = version == 1 ? header.readInt() : header.readLong();
    double count = fixed.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    if (begin < 0
        || count > Integer.MAX_VALUE - 8
        || (!growing && (fixed.contains(0) || begin + count * type.bytes() > length))) {
      throw NetCdf.damaged(
          file,
          "its variable "
              + Spelling.quote(name)
              + " has "
              + Numbers.brief(count)
              + " values, more than the file can hold");
    }
    variables.put(name, new Variable(type, growing, fixed, (int) count, begin, attributes));
  }

  private Attributes attributes() throws IOException {
    Attributes attributes = new Attributes(new HashMap<>(), new HashMap<>());
    for (int i = listLength(); i > 0; i--) {
      String name = name().toLowerCase(Locale.ROOT);
      ValueType type = type();
      byte[] value = bytes((long) count() * type.bytes());
      if (type == ValueType.CHAR) {
        attributes.texts.put(name, text(value));
      } else if (value.length == type.bytes()) {
        attributes.numbers.put(name, type.real(ByteBuffer.wrap(value)));
      }
    }
    return attributes;
  }

  private int listLength() throws IOException {
    header.readInt();
    return count();
  }

  private long size() throws IOException {
    return version == 5 ? header.readLong() : header.readInt();
  }

  private int count() throws IOException {
    long count = size();
    if (count < 0 || count > Math.min(length, Integer.MAX_VALUE)) {
      throw NetCdf.damaged(
          file, "its header has a count of " + count + ", more than the file can hold");
    }
    return (int) count;
  }

  private ValueType type() throws IOException {
    int type = header.readInt();
    if (type < 1 || type > TYPES.size()) {
      throw NetCdf.damaged(file, "its header has the unknown type " + type);
    }
    return TYPES.get(type - 1);
  }

  private String name() throws IOException {
    return text(bytes(count()));
  }

  /** The start of a padded string. */
  private byte[] bytes(long count) throws IOException {
    byte[] kept = header.readNBytes((int) Math.min(count, 1024));
    header.skipNBytes(padded(count) - kept.length);
    return kept;
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8).replace("\0", "").strip();
  }

  private static long padded(long bytes) {
    return (bytes + 3) & -4;
  }

  @Override
  public String container() {
    return version == 1 ? "classic" : version == 2 ? "64-bit offset" : "CDF-5";
  }

  @Override
  public boolean has(String variable) {
    return variables.containsKey(variable);
  }

  @Override
  public OptionalInt dimension(String name) {
    Integer size = namedDimensions.get(name);
    return size == null ? OptionalInt.empty() : OptionalInt.of(size == 0 ? records : size);
  }

  @Override
  public int[] shape(String variable) {
    Variable found = find(variable);
    return Stream.concat(found.growing ? Stream.of(records) : Stream.empty(), found.shape.stream())
        .mapToInt(size -> size)
        .toArray();
  }

  @Override
  public double[] reals(String variable) {
    Variable found = find(variable);
    double[] values = new double[total(found)];
    readAll(found, ValueSink.reals(values, found.type, found.fillValue()));
    return values;
  }

  @Override
  public long[] longs(String variable) {
    Variable found = find(variable);
    long[] values = new long[total(found)];
    readAll(found, (index, data) -> values[index] = found.type.whole(data));
    return values;
  }

  @Override
  public int[] integers(String variable) {
    Variable found = find(variable);
    int[] values = new int[total(found)];
    readAll(found, (index, data) -> values[index] = (int) found.type.real(data));
    return values;
  }

  @Override
  public double[] slice(String variable, int index) {
    Variable found = find(variable);
    int[] shape = shape(variable);
    if (shape.length == 0 || index >= shape[0]) {
      throw NetCdf.damaged(file, "its variable " + variable + " is too short");
    }
    double[] values = new double[found.growing ? found.count : found.count / shape[0]];
    read(
        found.type,
        found.begin + index * (found.growing ? recordSize : found.bytes() / shape[0]),
        0,
        values.length,
        ValueSink.reals(values, found.type, found.fillValue()));
    return values;
  }

  @Override
  public Optional<String> text(String variable, String attribute) {
    return Optional.ofNullable(find(variable).attributes.texts.get(attribute));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private Variable find(String variable) {
    return Optional.ofNullable(variables.get(variable))
        .orElseThrow(() -> NetCdf.damaged(file, "it lacks the variable " + variable));
  }

  private int total(Variable variable) {
    return (int)
        Math.min(
            Integer.MAX_VALUE, variable.growing ? (long) records * variable.count : variable.count);
  }

  private void readAll(Variable variable, ValueSink sink) {
    for (int record = 0; record < (variable.growing ? records : 1); record++) {
      read(
          variable.type,
          variable.begin + record * recordSize,
          record * variable.count,
          variable.count,
          sink);
    }
  }

  private void read(ValueType type, long begin, int firstIndex, int count, ValueSink sink) {
    int size = type.bytes();
    ByteBuffer buffer = ByteBuffer.allocate(size * Math.min(count, 1 << 14));
    for (int done = 0; done < count; ) {
      fill(
          buffer.clear().limit(size * Math.min(count - done, 1 << 14)), begin + (long) done * size);
      for (buffer.flip(); buffer.hasRemaining(); done++) {
        sink.put(firstIndex + done, buffer);
      }
    }
  }

  private void fill(ByteBuffer buffer, long position) {
    try {
      while (buffer.hasRemaining()) {
        if (position < 0
            || position > length
            || channel.read(buffer, position + buffer.position()) < 0) {
          throw NetCdf.damaged(file, "it ends within its data");
        }
      }
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, Place.of(file.toString(), 0));
    }
  }
}
