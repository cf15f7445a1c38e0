package dev.quartet.numerics.internal.dense;

/** A product of row-major blocks within flat arrays. */
public interface DenseKernel {
  /** Rows are worked on in runs of this many entries, the widest vector of any processor. */
  int RUN = 8;

  /** The loops over whole runs, for the same vector unit. */
  ArrayLoops loops();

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
