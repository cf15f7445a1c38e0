package dev.quartet.formats.internal.netcdf;

import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The variables of a netCDF file, in any of its containers. Errors are thrown as {@link BadInput}.
 */
public interface NetCdf extends AutoCloseable {
  /** Empty if the file is not netCDF at all. */
  static Optional<NetCdf> open(Path file) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(file)) {
      start = in.readNBytes(4);
    }
    String magic = new String(start, StandardCharsets.ISO_8859_1);
    return magic.startsWith("CDF")
        ? Optional.of(ClassicNetCdf.open(file))
        : magic.equals("\u0089HDF") ? Optional.of(new Hdf5NetCdf(file)) : Optional.empty();
  }

  static BadInput damaged(Path file, String what) {
    return Place.of(file.toString(), 0)
        .error("the file is truncated or damaged: " + what + "; export or copy it again");
  }

  String container();

  boolean has(String variable);

  /** The length of a named dimension. */
  OptionalInt dimension(String name);

  /** The length of each of a variable's dimensions. */
  int[] shape(String variable);

  /** All values, with the last dimension varying fastest; NaN where none was written. */
  double[] reals(String variable);

  /** The values at one index of the first dimension; NaN where none was written. */
  double[] slice(String variable, int index);

  /** All values, exactly. Characters count as their codes. */
  long[] longs(String variable);

  /**
   * Reads counts or indices. A value outside the range of an int is clamped, and so is too large
   * for any array.
   */
  default int[] integers(String variable) {
    return Arrays.stream(longs(variable))
        .mapToInt(value -> (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value)))
        .toArray();
  }

  /** An attribute that is text, whatever the case of its name. */
  Optional<String> text(String variable, String attribute);

  /** The rows of a variable of characters, each up to its first NUL. */
  default List<String> names(String variable) {
    int[] shape = shape(variable);
    int[] codes = integers(variable);
    int width = shape.length == 0 ? 0 : shape[shape.length - 1];
    List<String> names = new ArrayList<>();
    for (int first = 0; width > 0 && first < codes.length; first += width) {
      ByteArrayOutputStream name = new ByteArrayOutputStream();
      Arrays.stream(codes, first, first + width).takeWhile(code -> code != 0).forEach(name::write);
      names.add(TextFile.decode(name.toByteArray()).strip());
    }
    return names;
  }

  @Override
  void close() throws IOException;
}
