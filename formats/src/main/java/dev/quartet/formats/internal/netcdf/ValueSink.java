package dev.quartet.formats.internal.netcdf;

import java.nio.ByteBuffer;

/** Receives the values of a netCDF variable, one at a time. */
interface ValueSink {
  /** What netCDF puts where no real was written, unless the variable names another value. */
  double DEFAULT_FILL = 9.969209968386869e36;

  /** Reads one value at the buffer's position. */
  void put(int index, ByteBuffer data);

  /** Stores fill values as NaN. A fill value of 0 is too likely to be a true value as well. */
  static ValueSink reals(double[] values, ValueType type, double fillValue) {
    return (index, data) -> {
      double value = type.real(data);
      values[index] =
          value == DEFAULT_FILL || (value == fillValue && value != 0) ? Double.NaN : value;
    };
  }
}
