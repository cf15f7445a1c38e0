package dev.quartet.numerics.internal.dense;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The array loops with the Vector API. No vector is passed between methods, since a call that is
 * not inlined would box it.
 */
final class VectorLoops implements ArrayLoops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final VectorSpecies<Float> NARROW =
      VectorShape.forBitSize(Math.max(64, LANES * Float.SIZE)).withLanes(float.class);

  @Override
  public void product(double[] a, double[] b, double[] result) {
    for (int i = 0; i < result.length; i += LANES) {
      DoubleVector.fromArray(SPECIES, a, i)
          .mul(DoubleVector.fromArray(SPECIES, b, i))
          .intoArray(result, i);
    }
  }

  @Override
  public void twoProducts(
      double[] a, double[] b, double sign, double[] c, double[] d, double[] result) {
    DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
    for (int i = 0; i < result.length; i += LANES) {
      DoubleVector first =
          DoubleVector.fromArray(SPECIES, a, i).mul(DoubleVector.fromArray(SPECIES, b, i));
      DoubleVector.fromArray(SPECIES, c, i)
          .mul(DoubleVector.fromArray(SPECIES, d, i))
          .fma(signs, first)
          .intoArray(result, i);
    }
  }

  @Override
  public void addMultiple(
      double factor, double[] line, int at, double[] target, int from, int length) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector.fromArray(SPECIES, line, at + i)
          .fma(factors, DoubleVector.fromArray(SPECIES, target, from + i))
          .intoArray(target, from + i);
    }
  }

  @Override
  public void addMultiple(
      double factor, float[] line, int at, double[] target, int from, int length) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (int i = 0; i < length; i += LANES) {
      ((DoubleVector)
              FloatVector.fromArray(NARROW, line, at + i)
                  .convertShape(VectorOperators.F2D, SPECIES, 0))
          .fma(factors, DoubleVector.fromArray(SPECIES, target, from + i))
          .intoArray(target, from + i);
    }
  }

  @Override
  public double dot(double[] line, int at, double[] x, int from, int length, double[] scratch) {
    DoubleVector sums = DoubleVector.zero(SPECIES);
    for (int i = 0; i < length; i += LANES) {
      sums =
          DoubleVector.fromArray(SPECIES, line, at + i)
              .fma(DoubleVector.fromArray(SPECIES, x, from + i), sums);
    }
    sums.intoArray(scratch, 0);
    return total(scratch);
  }

  @Override
  public double dot(float[] line, int at, double[] x, int from, int length, double[] scratch) {
    DoubleVector sums = DoubleVector.zero(SPECIES);
    for (int i = 0; i < length; i += LANES) {
      sums =
          ((DoubleVector)
                  FloatVector.fromArray(NARROW, line, at + i)
                      .convertShape(VectorOperators.F2D, SPECIES, 0))
              .fma(DoubleVector.fromArray(SPECIES, x, from + i), sums);
    }
    sums.intoArray(scratch, 0);
    return total(scratch);
  }

  @Override
  public void diagonalsTimes(
      double[] values, int at, int[] offsets, double[] x, double[] product, int row) {
    for (int i = 0; i < DenseKernel.RUN; i += LANES) {
      DoubleVector sums = DoubleVector.zero(SPECIES);
      for (int k = 0; k < offsets.length; k++) {
        sums =
            DoubleVector.fromArray(SPECIES, values, at + k * DenseKernel.RUN + i)
                .fma(DoubleVector.fromArray(SPECIES, x, row + i + offsets[k]), sums);
      }
      sums.intoArray(product, row + i);
    }
  }

  @Override
  public void diagonalsTimes(
      float[] values, int at, int[] offsets, double[] x, double[] product, int row) {
    for (int i = 0; i < DenseKernel.RUN; i += LANES) {
      DoubleVector sums = DoubleVector.zero(SPECIES);
      for (int k = 0; k < offsets.length; k++) {
        sums =
            ((DoubleVector)
                    FloatVector.fromArray(NARROW, values, at + k * DenseKernel.RUN + i)
                        .convertShape(VectorOperators.F2D, SPECIES, 0))
                .fma(DoubleVector.fromArray(SPECIES, x, row + i + offsets[k]), sums);
      }
      sums.intoArray(product, row + i);
    }
  }

  /** Sums in a fixed order. The API's own reduction may change its order once it is compiled. */
  private static double total(double[] lanes) {
    double sum = 0;
    for (int i = 0; i < LANES; i += 2) {
      sum += lanes[i] + lanes[i + 1];
    }
    return sum;
  }
}
