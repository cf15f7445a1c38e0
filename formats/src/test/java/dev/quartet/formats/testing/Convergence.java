package dev.quartet.formats.testing;

import java.util.function.IntToDoubleFunction;

/** Measures orders of convergence. */
public final class Convergence {
  private Convergence() {}

  /** The observed order of an error between a resolution {@code n} and twice that resolution. */
  public static double order(int n, IntToDoubleFunction error) {
    return Math.log(error.applyAsDouble(n) / error.applyAsDouble(2 * n)) / Math.log(2);
  }
}
