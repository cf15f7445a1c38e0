package dev.quartet.numerics.internal.dense;

/** Loops over stretches of arrays. Lengths are multiples of {@link DenseKernel#RUN}. */
public interface ArrayLoops {
  /** result = a b */
  void product(double[] a, double[] b, double[] result);

  /** result = a b + sign c d, rounded as written. */
  void twoProducts(double[] a, double[] b, double sign, double[] c, double[] d, double[] result);

  /** Adds a multiple of a line to a stretch of the target. */
  void addMultiple(double factor, double[] line, int at, double[] target, int from, int length);

  void addMultiple(double factor, float[] line, int at, double[] target, int from, int length);

  /** The scratch is one run long. */
  double dot(double[] line, int at, double[] x, int from, int length, double[] scratch);

  double dot(float[] line, int at, double[] x, int from, int length, double[] scratch);

  /**
   * Multiplies one run of rows by x. Their entries lie a diagonal after another, each as far from
   * the main one as its offset says.
   */
  void diagonalsTimes(
      double[] values, int at, int[] offsets, double[] x, double[] product, int row);

  void diagonalsTimes(float[] values, int at, int[] offsets, double[] x, double[] product, int row);
}
