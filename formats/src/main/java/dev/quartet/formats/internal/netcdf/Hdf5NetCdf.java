package dev.quartet.formats.internal.netcdf;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.text.Numbers;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads the netCDF-4 container, which is HDF5. */
final class Hdf5NetCdf implements NetCdf {
  /** No compression packs data tighter than this. */
  private static final double TIGHTEST_PACKING = 1100;

  private final Path file;
  private final long length;
  private final FileChannel channel;
  private final Map<String, io.jhdf.api.Node> nodes;

  /** Chunked data can only be read whole, so what is being replayed is kept. */
  private final Map<String, double[]> sliced = new HashMap<>();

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
    return nodes.get(variable) instanceof Dataset;
  }

  @Override
  public int[] shape(String variable) {
    Dataset dataset = find(variable);
    int[] shape = guarded(dataset::getDimensions);
    double count = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (Arrays.stream(shape).anyMatch(size -> size < 0)
        || count > Math.min(Integer.MAX_VALUE - 8, TIGHTEST_PACKING * (double) length / 8)) {
      throw NetCdf.damaged(
          file,
          "its variable "
              + variable
              + " has "
              + Numbers.brief(count)
              + " values, more than the file can hold");
    }
    if (count * 24 > (double) Runtime.getRuntime().maxMemory()) {
      throw Place.of(file.toString(), 0)
          .error(
              "its variable "
                  + variable
                  + " has "
                  + Numbers.brief(count)
                  + " values, too many for the run's memory; use a smaller file, or raise the"
                  + " limit");
    }
    return shape;
  }

  @Override
  public double[] reals(String variable) {
    int count = Arrays.stream(shape(variable)).reduce(1, (a, b) -> a * b);
    Dataset dataset = find(variable);
    return guarded(
        () -> {
          double[] values = new double[count];
          // What was never written, such as a list of empty names, has no data at all.
          if (count > 0 && !dataset.isEmpty() && dataset.getStorageInBytes() > 0) {
            Object flat = dataset.getDataFlat();
            Arrays.setAll(values, i -> valueAt(flat, i));
          }
          return values;
        });
  }

  private static double valueAt(Object flat, int index) {
    if (flat instanceof String[] letters) {
      return code(letters[index]);
    } else if (flat instanceof int[] whole) {
      return whole[index];
    }
    return flat instanceof double[] real
        ? real[index]
        : ((Number) Array.get(flat, index)).doubleValue();
  }

  /** The library decodes each byte alone, so one beyond ASCII is lost. */
  private static int code(String letter) {
    return letter.isEmpty() ? 0 : letter.charAt(0) < 128 ? letter.charAt(0) : '?';
  }

  @Override
  public double[] slice(String variable, int index) {
    int[] shape = shape(variable);
    if (shape.length == 0 || index >= shape[0]) {
      throw NetCdf.damaged(file, "its variable " + variable + " is too short");
    }
    double[] all = sliced.computeIfAbsent(variable, this::reals);
    return Arrays.copyOfRange(
        all, all.length / shape[0] * index, all.length / shape[0] * (index + 1));
  }

  @Override
  public int[] integers(String variable) {
    return Arrays.stream(reals(variable)).mapToInt(value -> (int) value).toArray();
  }

  @Override
  public Optional<String> text(String variable, String attribute) {
    Dataset dataset = find(variable);
    return guarded(
        () ->
            dataset.getAttributes().entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(attribute))
                .findFirst()
                .map(entry -> entry.getValue().getData())
                .map(
                    data ->
                        (data instanceof String[] parts ? String.join("", parts) : data.toString())
                            .strip()));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private Dataset find(String variable) {
    if (nodes.get(variable) instanceof Dataset dataset) {
      return dataset;
    }
    throw NetCdf.damaged(file, "it lacks the variable " + variable);
  }

  /**
   * The library meets a damaged file with exceptions of every kind, and with absurd allocations.
   */
  private <T> T guarded(Supplier<T> read) {
    try {
      return read.get();
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
      throw NetCdf.damaged(
          file,
          "its HDF5 structure cannot be read ("
              + Spelling.quote(String.valueOf(thrown.getMessage()))
              + ")");
    }
  }
}
