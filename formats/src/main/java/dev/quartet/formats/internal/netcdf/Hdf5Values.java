package dev.quartet.formats.internal.netcdf;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;

/**
 * Reads a range of the first dimension of an HDF5 dataset, chunk by chunk. The library's own
 * readers give 0 for a chunk that was never written, and lose characters beyond ASCII.
 */
final class Hdf5Values {
  private final DatasetBase dataset;
  private final int[] shape;
  private final int size;
  private final ByteOrder order;

  Hdf5Values(DatasetBase dataset) {
    this.dataset = dataset;
    shape = dataset.isScalar() ? new int[] {1} : dataset.getDimensions();
    size = dataset.getDataType().getSize();
    order =
        dataset.getDataType() instanceof OrderedDataType ordered
            ? ordered.getByteOrder()
            : ByteOrder.LITTLE_ENDIAN;
  }

  /** Empty unless it holds numbers or single characters. */
  Optional<ValueType> type() {
    DataType type = dataset.getDataType();
    if (type instanceof FixedPoint whole) {
      return Optional.ofNullable(
          switch (size) {
            case 1 -> whole.isSigned() ? ValueType.INT8 : ValueType.UINT8;
            case 2 -> whole.isSigned() ? ValueType.INT16 : ValueType.UINT16;
            case 4 -> whole.isSigned() ? ValueType.INT32 : ValueType.UINT32;
            case 8 -> ValueType.INT64;
            default -> null;
          });
    } else if (type instanceof FloatingPoint && (size == 4 || size == 8)) {
      return Optional.of(size == 4 ? ValueType.FLOAT32 : ValueType.FLOAT64);
    }
    return type instanceof StringData && size == 1 ? Optional.of(ValueType.CHAR) : Optional.empty();
  }

  int rows() {
    return shape[0];
  }

  /** As a double, which does not overflow. */
  double valuesPerRow() {
    return Arrays.stream(shape).skip(1).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** Values that were never written do not reach the sink. */
  void read(int firstRow, int rows, ValueSink sink) {
    int perRow = (int) valuesPerRow();
    if (rows == 0 || perRow == 0 || dataset.isEmpty()) {
      return;
    }
    int[] low = new int[shape.length];
    int[] high = shape.clone();
    low[0] = firstRow;
    high[0] = firstRow + rows;
    if (dataset instanceof ChunkedDataset chunked) {
      readChunks(chunked, low, high, sink);
      return;
    }
    ByteBuffer data;
    if (dataset instanceof ContiguousDataset && rows < shape[0]) {
      int[] extent = shape.clone();
      extent[0] = rows;
      data = dataset.getSliceDataBuffer(Arrays.stream(low).asLongStream().toArray(), extent);
    } else {
      data = dataset.getDataBuffer().slice().position(firstRow * perRow * size);
    }
    data.order(order);
    for (int index = 0; index < rows * perRow; index++) {
      sink.put(index, data);
    }
  }

  private void readChunks(ChunkedDataset chunked, int[] low, int[] high, ValueSink sink) {
    int[] chunk = Arrays.copyOf(chunked.getChunkDimensions(), shape.length);
    int[] start = new int[shape.length];
    Arrays.setAll(start, axis -> low[axis] - low[axis] % chunk[axis]);
    int[] corner = start.clone();
    do {
      chunkAt(chunked, corner).ifPresent(data -> copy(data, corner, chunk, low, high, sink));
    } while (advance(corner, shape.length, start, high, chunk));
  }

  private Optional<ByteBuffer> chunkAt(ChunkedDataset chunked, int[] corner) {
    try {
      return Optional.of(ByteBuffer.wrap(chunked.getDecompressedChunk(corner)).order(order));
    } catch (HdfException thrown) {
      // The library has no other way to ask whether a chunk exists.
      if (String.valueOf(thrown.getMessage()).startsWith("No chunk with offset")) {
        return Optional.empty();
      }
      throw thrown;
    }
  }

  /** Passes on the part of a chunk that lies from {@code low} up to {@code high}. */
  private void copy(
      ByteBuffer data, int[] corner, int[] chunk, int[] low, int[] high, ValueSink sink) {
    int last = shape.length - 1;
    int[] from = new int[shape.length];
    int[] to = new int[shape.length];
    int[] ones = new int[shape.length];
    Arrays.setAll(from, axis -> Math.max(low[axis], corner[axis]));
    Arrays.setAll(to, axis -> (int) Math.min(high[axis], (long) corner[axis] + chunk[axis]));
    Arrays.fill(ones, 1);
    int[] at = from.clone();
    do {
      int source = 0;
      int target = 0;
      for (int axis = 0; axis <= last; axis++) {
        source = source * chunk[axis] + at[axis] - corner[axis];
        target = target * shape[axis] + at[axis] - low[axis];
      }
      data.position(source * size);
      for (int k = 0; k < to[last] - from[last]; k++) {
        sink.put(target + k, data);
      }
    } while (advance(at, last, from, to, ones));
  }

  /**
   * Moves to the next index along the first few axes, the last of them fastest, if there is one.
   */
  private static boolean advance(int[] at, int axes, int[] from, int[] to, int[] step) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      if ((long) at[axis] + step[axis] < to[axis]) {
        at[axis] += step[axis];
        return true;
      }
      at[axis] = from[axis];
    }
    return false;
  }
}
