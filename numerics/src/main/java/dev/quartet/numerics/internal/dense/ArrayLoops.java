package dev.quartet.numerics.internal.dense;

/** Vectorisable loops over ranges of arrays. Lengths are multiples of {@link DenseKernel#RUN}. */
public interface ArrayLoops {
  /** Computes the entrywise product {@code result = a b}. */
  void product(double[] a, double[] b, double[] result);

  /** Computes {@code result = a b + sign c d} entrywise, rounding both products before the sum. */
  void twoProducts(double[] a, double[] b, double sign, double[] c, double[] d, double[] result);

  /** Adds a multiple of a range of {@code line} to a range of the target (BLAS axpy). */
  void addMultiple(double factor, double[] line, int at, double[] target, int from, int length);

  void addMultiple(double factor, float[] line, int at, double[] target, int from, int length);

  /**
   * Returns the dot product of two ranges. The scratch array has {@link DenseKernel#RUN} entries.
   */
  double dot(double[] line, int at, double[] x, int from, int length, double[] scratch);

  double dot(float[] line, int at, double[] x, int from, int length, double[] scratch);

  /**
   * Multiplies {@link DenseKernel#RUN} rows by x. Their entries are stored by diagonals (DIA
   * format), and each offset is the distance of a diagonal from the main one.
   */
  void diagonalsTimes(
      double[] values, int at, int[] offsets, double[] x, double[] product, int row);

  void diagonalsTimes(float[] values, int at, int[] offsets, double[] x, double[] product, int row);
}
