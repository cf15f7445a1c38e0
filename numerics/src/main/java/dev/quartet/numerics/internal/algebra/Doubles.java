package dev.quartet.numerics.internal.algebra;

import java.util.Arrays;
import java.util.List;

/** An immutable vector of doubles, which is safe to send in a message. */
public final class Doubles {
  private final double[] values;

  private Doubles(double[] values) {
    this.values = values;
  }

  /** Wraps the array without copying it. The caller must not modify it afterwards. */
  public static Doubles adopt(double... values) {
    return new Doubles(values);
  }

  public static Doubles copyOf(double[] values) {
    return new Doubles(values.clone());
  }

  /** Concatenates the vectors. */
  public static double[] join(List<Doubles> parts) {
    if (parts.size() == 1) {
      return parts.get(0).toArray();
    }
    double[] whole = new double[parts.stream().mapToInt(Doubles::size).sum()];
    int at = 0;
    for (Doubles part : parts) {
      part.copyTo(whole, at);
      at += part.size();
    }
    return whole;
  }

  public int size() {
    return values.length;
  }

  public double get(int index) {
    return values[index];
  }

  public boolean hasValuesOf(Doubles other) {
    return Arrays.equals(values, other.values);
  }

  public double[] toArray() {
    return values.clone();
  }

  /**
   * Sets {@code target[i]} to the value at {@code first + step * indices[i]}, for i below count.
   */
  public void gather(int first, int step, int[] indices, int count, double[] target) {
    for (int i = 0; i < count; i++) {
      target[i] = values[first + step * indices[i]];
    }
  }

  public Doubles slice(int from, int size) {
    return new Doubles(Arrays.copyOfRange(values, from, from + size));
  }

  public void copyTo(double[] target, int at) {
    copyTo(0, target, at, values.length);
  }

  public void copyTo(int from, double[] target, int at, int size) {
    System.arraycopy(values, from, target, at, size);
  }
}
