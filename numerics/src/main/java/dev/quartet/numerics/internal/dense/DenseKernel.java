package dev.quartet.numerics.internal.dense;

/** The dense matrix product (BLAS gemm) on row-major blocks within flat arrays. */
public interface DenseKernel {
  /** Rows are processed in runs of this many entries, the widest SIMD vector of any processor. */
  int RUN = 8;

  /** The array loops that use the same instruction set as this kernel. */
  ArrayLoops loops();

  /** The number of values that one instruction works on. */
  int lanes();

  /** The next multiple of {@link #RUN}. */
  static int padded(int length) {
    return (length + RUN - 1) & -RUN;
  }

  /**
   * C += A B, where A is {@code rows} by {@code depth} and B is {@code depth} by {@code columns}.
   * {@code columns} must be a multiple of {@link #RUN}. A stride is the distance between rows.
   */
  void multiplyAdd(
      int rows,
      int columns,
      int depth,
      double[] a,
      int aStart,
      int aStride,
      double[] b,
      int bStart,
      int bStride,
      double[] c,
      int cStart,
      int cStride);
}
