package dev.quartet.formats.internal.netcdf;

import java.nio.ByteBuffer;

/** The types of a variable's values. Reading one advances the buffer. */
enum ValueType {
  CHAR(1),
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  ValueType(int bytes) {
    this.bytes = bytes;
  }

  int bytes() {
    return bytes;
  }

  double real(ByteBuffer data) {
    return switch (this) {
      case FLOAT32 -> data.getFloat();
      case FLOAT64 -> data.getDouble();
      default -> (double) whole(data);
    };
  }

  long whole(ByteBuffer data) {
    return switch (this) {
      case INT8 -> data.get();
      case CHAR, UINT8 -> Byte.toUnsignedLong(data.get());
      case INT16 -> data.getShort();
      case UINT16 -> Short.toUnsignedLong(data.getShort());
      case INT32 -> data.getInt();
      case UINT32 -> Integer.toUnsignedLong(data.getInt());
      case INT64, UINT64 -> data.getLong();
      case FLOAT32, FLOAT64 -> (long) real(data);
    };
  }
}
