package dev.quartet.numerics.internal.dense;

/** The array loops in plain Java, for any length. */
final class ScalarLoops implements ArrayLoops {
  @Override
  public void product(double[] a, double[] b, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] * b[i];
    }
  }

  @Override
  public void twoProducts(
      double[] a, double[] b, double sign, double[] c, double[] d, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] * b[i] + sign * (c[i] * d[i]);
    }
  }

  @Override
  public void addMultiple(
      double factor, double[] line, int at, double[] target, int from, int length) {
    for (int i = 0; i < length; i++) {
      target[from + i] += factor * line[at + i];
    }
  }

  @Override
  public void addMultiple(
      double factor, float[] line, int at, double[] target, int from, int length) {
    for (int i = 0; i < length; i++) {
      target[from + i] += factor * line[at + i];
    }
  }

  @Override
  public double dot(double[] line, int at, double[] x, int from, int length, double[] scratch) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += line[at + i] * x[from + i];
    }
    return sum;
  }

  @Override
  public double dot(float[] line, int at, double[] x, int from, int length, double[] scratch) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += line[at + i] * x[from + i];
    }
    return sum;
  }

  @Override
  public void diagonalsTimes(
      double[] values, int at, int[] offsets, double[] x, double[] product, int row) {
    for (int i = 0; i < DenseKernel.RUN; i++) {
      double sum = 0;
      for (int k = 0; k < offsets.length; k++) {
        sum += values[at + k * DenseKernel.RUN + i] * x[row + i + offsets[k]];
      }
      product[row + i] = sum;
    }
  }

  @Override
  public void diagonalsTimes(
      float[] values, int at, int[] offsets, double[] x, double[] product, int row) {
    for (int i = 0; i < DenseKernel.RUN; i++) {
      double sum = 0;
      for (int k = 0; k < offsets.length; k++) {
        sum += values[at + k * DenseKernel.RUN + i] * x[row + i + offsets[k]];
      }
      product[row + i] = sum;
    }
  }
}
