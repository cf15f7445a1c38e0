package dev.quartet.numerics.internal.dense;

/**
 * The dense matrix product in plain Java, for small problems and where the Vector API is absent.
 */
final class ScalarKernel implements DenseKernel {
  private final ArrayLoops loops = new ScalarLoops();

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public ArrayLoops loops() {
    return loops;
  }

  @Override
  public void multiplyAdd(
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
      int cStride) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j += RUN) {
        run(depth, a, aStart + i * aStride, b, bStart + j, bStride, c, cStart + i * cStride + j);
      }
    }
  }

  private static void run(
      int depth, double[] a, int aAt, double[] b, int bAt, int bStride, double[] c, int cAt) {
    double c0 = c[cAt];
    double c1 = c[cAt + 1];
    double c2 = c[cAt + 2];
    double c3 = c[cAt + 3];
    double c4 = c[cAt + 4];
    double c5 = c[cAt + 5];
    double c6 = c[cAt + 6];
    double c7 = c[cAt + 7];
    for (int k = 0, at = bAt; k < depth; k++, at += bStride) {
      double factor = a[aAt + k];
      c0 += factor * b[at];
      c1 += factor * b[at + 1];
      c2 += factor * b[at + 2];
      c3 += factor * b[at + 3];
      c4 += factor * b[at + 4];
      c5 += factor * b[at + 5];
      c6 += factor * b[at + 6];
      c7 += factor * b[at + 7];
    }
    c[cAt] = c0;
    c[cAt + 1] = c1;
    c[cAt + 2] = c2;
    c[cAt + 3] = c3;
    c[cAt + 4] = c4;
    c[cAt + 5] = c5;
    c[cAt + 6] = c6;
    c[cAt + 7] = c7;
  }
}
