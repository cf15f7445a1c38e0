package dev.quartet.numerics.internal.algebra;

/** Arithmetic on whole vectors. */
public final class Vectors {
  private Vectors() {}

  /** a + factor b, as a new vector. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  public static double[] times(double factor, double[] a) {
    double[] product = new double[a.length];
    addTo(product, factor, a);
    return product;
  }

  public static void addTo(double[] target, double factor, double[] a) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * a[i];
    }
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The inner product after multiplying both vectors by the weights. */
  public static double dot(double[] a, double[] b, double[] weights) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] * weights[i]) * (b[i] * weights[i]);
    }
    return sum;
  }

  /** The index of the first infinite or undefined entry, or -1. */
  public static int firstNonFinite(double[] a) {
    for (int i = 0; i < a.length; i++) {
      if (!Double.isFinite(a[i])) {
        return i;
      }
    }
    return -1;
  }
}
