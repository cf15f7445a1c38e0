package dev.quartet.numerics.internal.dense;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense matrix product with the Vector API and register tiling. It is loaded by reflection,
 * since the API may be absent.
 */
final class VectorKernel implements DenseKernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /**
   * The number of columns of B that are kept in the first-level cache while looping over the rows
   * of A.
   */
  private static final int STRIP = 96;

  private final ArrayLoops loops = new VectorLoops();

  VectorKernel() {
    // Narrow x86 vectors come without fused multiply-add, which would then be emulated slowly.
    boolean fused = LANES >= 4 || "aarch64".equals(System.getProperty("os.arch"));
    if (!fused || LANES < 2 || LANES > RUN) {
      throw new UnsupportedOperationException("no suitable vector unit");
    }
  }

  @Override
  public int lanes() {
    return LANES;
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
    int tiledRows = rows & -4;
    for (int strip = 0; strip < columns && tiledRows > 0; strip += STRIP) {
      int end = Math.min(columns, strip + STRIP);
      for (int i = 0; i < tiledRows; i += 4) {
        int aAt = aStart + i * aStride;
        int cAt = cStart + i * cStride;
        int j = strip;
        for (; j + 3 * LANES <= end; j += 3 * LANES) {
          fourByThree(depth, a, aAt, aStride, b, bStart + j, bStride, c, cAt + j, cStride);
        }
        for (; j < end; j += LANES) {
          fourByOne(depth, a, aAt, aStride, b, bStart + j, bStride, c, cAt + j, cStride);
        }
      }
    }
    for (int i = tiledRows; i < rows; i++) {
      oneRow(columns, depth, a, aStart + i * aStride, b, bStart, bStride, c, cStart + i * cStride);
    }
  }

  private static void fourByThree(
      int depth,
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt,
      int cStride) {
    DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, cAt);
    DoubleVector c01 = DoubleVector.fromArray(SPECIES, c, cAt + LANES);
    DoubleVector c02 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * LANES);
    DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, cAt + cStride);
    DoubleVector c11 = DoubleVector.fromArray(SPECIES, c, cAt + cStride + LANES);
    DoubleVector c12 = DoubleVector.fromArray(SPECIES, c, cAt + cStride + 2 * LANES);
    DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride);
    DoubleVector c21 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride + LANES);
    DoubleVector c22 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride + 2 * LANES);
    DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride);
    DoubleVector c31 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride + LANES);
    DoubleVector c32 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride + 2 * LANES);
    for (int k = 0, at = bAt; k < depth; k++, at += bStride) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, at);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, at + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, b, at + 2 * LANES);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, a[aAt + k]);
      c00 = b0.fma(factor, c00);
      c01 = b1.fma(factor, c01);
      c02 = b2.fma(factor, c02);
      factor = DoubleVector.broadcast(SPECIES, a[aAt + aStride + k]);
      c10 = b0.fma(factor, c10);
      c11 = b1.fma(factor, c11);
      c12 = b2.fma(factor, c12);
      factor = DoubleVector.broadcast(SPECIES, a[aAt + 2 * aStride + k]);
      c20 = b0.fma(factor, c20);
      c21 = b1.fma(factor, c21);
      c22 = b2.fma(factor, c22);
      factor = DoubleVector.broadcast(SPECIES, a[aAt + 3 * aStride + k]);
      c30 = b0.fma(factor, c30);
      c31 = b1.fma(factor, c31);
      c32 = b2.fma(factor, c32);
    }
    c00.intoArray(c, cAt);
    c01.intoArray(c, cAt + LANES);
    c02.intoArray(c, cAt + 2 * LANES);
    c10.intoArray(c, cAt + cStride);
    c11.intoArray(c, cAt + cStride + LANES);
    c12.intoArray(c, cAt + cStride + 2 * LANES);
    c20.intoArray(c, cAt + 2 * cStride);
    c21.intoArray(c, cAt + 2 * cStride + LANES);
    c22.intoArray(c, cAt + 2 * cStride + 2 * LANES);
    c30.intoArray(c, cAt + 3 * cStride);
    c31.intoArray(c, cAt + 3 * cStride + LANES);
    c32.intoArray(c, cAt + 3 * cStride + 2 * LANES);
  }

  private static void fourByOne(
      int depth,
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt,
      int cStride) {
    DoubleVector c0 = DoubleVector.fromArray(SPECIES, c, cAt);
    DoubleVector c1 = DoubleVector.fromArray(SPECIES, c, cAt + cStride);
    DoubleVector c2 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride);
    DoubleVector c3 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride);
    for (int k = 0, at = bAt; k < depth; k++, at += bStride) {
      DoubleVector run = DoubleVector.fromArray(SPECIES, b, at);
      c0 = run.fma(DoubleVector.broadcast(SPECIES, a[aAt + k]), c0);
      c1 = run.fma(DoubleVector.broadcast(SPECIES, a[aAt + aStride + k]), c1);
      c2 = run.fma(DoubleVector.broadcast(SPECIES, a[aAt + 2 * aStride + k]), c2);
      c3 = run.fma(DoubleVector.broadcast(SPECIES, a[aAt + 3 * aStride + k]), c3);
    }
    c0.intoArray(c, cAt);
    c1.intoArray(c, cAt + cStride);
    c2.intoArray(c, cAt + 2 * cStride);
    c3.intoArray(c, cAt + 3 * cStride);
  }

  private static void oneRow(
      int columns,
      int depth,
      double[] a,
      int aAt,
      double[] b,
      int bAt,
      int bStride,
      double[] c,
      int cAt) {
    for (int j = 0; j < columns; j += LANES) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, c, cAt + j);
      for (int k = 0, at = bAt + j; k < depth; k++, at += bStride) {
        DoubleVector run = DoubleVector.fromArray(SPECIES, b, at);
        sum = run.fma(DoubleVector.broadcast(SPECIES, a[aAt + k]), sum);
      }
      sum.intoArray(c, cAt + j);
    }
  }
}
