package dev.quartet.formats.internal.netcdf;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.text.Numbers;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.message.FilterPipelineMessage;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;

/** Reads the netCDF-4 container, which is HDF5. */
final class Hdf5NetCdf implements NetCdf {
  /** No compression packs data tighter than this. */
  private static final double TIGHTEST_PACKING = 1100;

  /** The memory needed to read one value, including the copies that the caller makes. */
  private static final int BYTES_PER_VALUE = 24;

  /** Deflate, shuffle, Fletcher's checksum, LZF, LZ4 and bit shuffle. */
  private static final Set<Integer> FILTERS = Set.of(1, 2, 3, 32000, 32004, 32008);

  private static final Map<Integer, String> OTHER_FILTERS =
      Map.of(
          4, "szip",
          5, "N-bit packing",
          6, "scale-offset packing",
          307, "bzip2",
          32001, "Blosc",
          32013, "ZFP",
          32015, "Zstandard");

  private final Path file;
  private final long length;
  private final FileChannel channel;
  private final Map<String, Node> nodes;

  Hdf5NetCdf(Path file) throws IOException {
    this.file = file;
    channel = FileChannel.open(file);
    length = channel.size();
    try {
      nodes = guarded(() -> new HdfFile(channel).getChildren());
    } catch (BadInput fault) {
      channel.close();
      throw fault;
    }
  }

  @Override
  public String container() {
    return "netCDF-4";
  }

  @Override
  public boolean has(String variable) {
    return nodes.get(variable) instanceof DatasetBase;
  }

  /** A dimension is stored as a dataset of its length. */
  @Override
  public OptionalInt dimension(String name) {
    return has(name) ? Arrays.stream(shape(name)).findFirst() : OptionalInt.empty();
  }

  @Override
  public int[] shape(String variable) {
    int[] shape = guarded(find(variable)::getDimensions);
    if (Arrays.stream(shape).anyMatch(size -> size < 0)) {
      throw NetCdf.damaged(file, "its variable " + variable + " has a negative length");
    }
    return shape;
  }

  @Override
  public double[] reals(String variable) {
    Hdf5Values values = open(variable);
    return reals(variable, values, 0, values.rows());
  }

  /** A variable ends at the last index that was written, so any later one holds nothing. */
  @Override
  public double[] slice(String variable, int index) {
    return reals(variable, open(variable), index, 1);
  }

  private double[] reals(String variable, Hdf5Values source, int firstRow, int rows) {
    double[] values = new double[count(variable, source, rows)];
    Arrays.fill(values, Double.NaN);
    double fillValue =
        attribute(variable, "_FillValue")
            .map(
                data ->
                    data.getClass().isArray() && Array.getLength(data) == 1
                        ? Array.get(data, 0)
                        : data)
            .map(data -> data instanceof Number number ? number.doubleValue() : Double.NaN)
            .orElse(Double.NaN);
    if (firstRow < source.rows()) {
      read(source, firstRow, rows, ValueSink.reals(values, type(variable, source), fillValue));
    }
    return values;
  }

  /** What was never written, such as a list of empty names, is 0. */
  @Override
  public long[] longs(String variable) {
    Hdf5Values source = open(variable);
    ValueType type = type(variable, source);
    long[] values = new long[count(variable, source, source.rows())];
    read(source, 0, source.rows(), (index, data) -> values[index] = type.whole(data));
    return values;
  }

  /** Names may also be stored as strings. */
  @Override
  public List<String> names(String variable) {
    Hdf5Values source = open(variable);
    if (source.type().isPresent()) {
      return NetCdf.super.names(variable);
    }
    return count(variable, source, source.rows()) == 0
        ? List.of()
        : guarded(
            () ->
                Arrays.stream((Object[]) find(variable).getDataFlat())
                    .map(name -> name == null ? "" : name.toString().strip())
                    .toList());
  }

  @Override
  public Optional<String> text(String variable, String attribute) {
    return attribute(variable, attribute)
        .map(data -> data instanceof String[] parts ? String.join("", parts) : data.toString())
        .map(String::strip);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private Optional<Object> attribute(String variable, String name) {
    DatasetBase dataset = find(variable);
    return guarded(
        () ->
            dataset.getAttributes().values().stream()
                .filter(attribute -> attribute.getName().equalsIgnoreCase(name))
                .findFirst()
                .map(Attribute::getData));
  }

  private DatasetBase find(String variable) {
    if (nodes.get(variable) instanceof DatasetBase dataset) {
      return dataset;
    }
    throw NetCdf.damaged(file, "it lacks the variable " + variable);
  }

  private Hdf5Values open(String variable) {
    DatasetBase dataset = find(variable);
    List<FilterPipelineMessage> pipelines =
        guarded(() -> dataset.getHeader().getMessagesOfType(FilterPipelineMessage.class));
    for (FilterPipelineMessage pipeline : pipelines) {
      for (FilterPipelineMessage.FilterInfo filter : pipeline.getFilters()) {
        if (!FILTERS.contains(filter.getId())) {
          throw unsupported(
              "its variable "
                  + variable
                  + " is compressed with "
                  + OTHER_FILTERS.getOrDefault(filter.getId(), "HDF5 filter " + filter.getId()));
        }
      }
    }
    return guarded(() -> new Hdf5Values(dataset));
  }

  private ValueType type(String variable, Hdf5Values source) {
    return source
        .type()
        .orElseThrow(() -> NetCdf.damaged(file, "its variable " + variable + " holds no numbers"));
  }

  private int count(String variable, Hdf5Values source, int rows) {
    double count = rows * source.valuesPerRow();
    String has = "its variable " + variable + " has " + Numbers.brief(count) + " values, ";
    if (rows < 0
        || count < 0
        || count > Math.min(Integer.MAX_VALUE - 8, TIGHTEST_PACKING * (double) length / 8)) {
      throw NetCdf.damaged(file, has + "more than the file can hold");
    }
    if (count * BYTES_PER_VALUE > (double) Runtime.getRuntime().maxMemory()) {
      throw Place.of(file.toString(), 0)
          .error(has + "too many for the run's memory; use a smaller file, or raise the limit");
    }
    return (int) count;
  }

  private void read(Hdf5Values source, int firstRow, int rows, ValueSink sink) {
    guarded(
        () -> {
          source.read(firstRow, rows, sink);
          return true;
        });
  }

  private BadInput unsupported(String what) {
    return Place.of(file.toString(), 0)
        .error(
            what
                + ", which Quartet does not support; write the file with zlib or no compression,"
                + " or convert it with nccopy -k cdf5");
  }

  /**
   * Converts the library's failures on a damaged file, which include exceptions of any kind and
   * huge allocations.
   */
  private <T> T guarded(Supplier<T> read) {
    try {
      return read.get();
    } catch (UnsupportedHdfException thrown) {
      throw unsupported(
          "it uses a feature of HDF5 ("
              + Spelling.quote(String.valueOf(thrown.getMessage()))
              + ")");
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
      throw NetCdf.damaged(
          file,
          "its HDF5 structure cannot be read ("
              + Spelling.quote(String.valueOf(thrown.getMessage()))
              + ")");
    }
  }
}
