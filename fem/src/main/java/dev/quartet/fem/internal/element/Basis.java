package dev.quartet.fem.internal.element;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The functions, spanned by some monomials, that are each 1 at one node and 0 at the others.
 *
 * <p>A derivative is one int: how often to differentiate along each axis, two bits an axis.
 */
public final class Basis {
  /** No derivative. */
  public static final int VALUE = 0;

  private final int[][] powers;
  private final DMatrixRMaj coefficients;

  /**
   * Takes monomials such as {@code 1 x xy xxy}. The letter {@code r} stands for 1/(1 - z), which a
   * pyramid needs to match its neighbours on all faces.
   */
  Basis(double[][] nodes, String monomials) {
    powers =
        Pattern.compile(" ")
            .splitAsStream(monomials)
            .map(
                word ->
                    "xyzr"
                        .chars()
                        .map(letter -> (int) word.chars().filter(c -> c == letter).count())
                        .toArray())
            .toArray(int[][]::new);
    coefficients = new DMatrixRMaj(nodes.length, nodes.length);
    for (int i = 0; i < nodes.length; i++) {
      for (int m = 0; m < nodes.length; m++) {
        coefficients.set(m, i, monomial(powers[m], nodes[i], VALUE));
      }
    }
    CommonOps_DDRM.invert(coefficients);
    // With nodes at halves the coefficients are binary fractions: take the rounding off them.
    double[] data = coefficients.data;
    Arrays.setAll(
        data,
        i ->
            Math.abs(data[i] * 64 - Math.rint(data[i] * 64)) < 1e-10
                ? Math.rint(data[i] * 64) / 64
                : data[i]);
  }

  /** A derivative taken once more along an axis. */
  public static int along(int derivative, int axis) {
    return derivative + (1 << (2 * axis));
  }

  public int size() {
    return powers.length;
  }

  /** Whether a derivative of every function is zero everywhere. */
  public boolean vanishes(int derivative) {
    double[] generic = {0.3, 0.3, 0.3};
    return Arrays.stream(powers).allMatch(power -> monomial(power, generic, derivative) == 0);
  }

  /** A derivative of each function at a reference point. */
  public double[] at(double[] point, int derivative) {
    int size = size();
    double[] values = new double[size];
    for (int m = 0; m < size; m++) {
      double monomial = monomial(powers[m], point, derivative);
      for (int i = 0; i < size && monomial != 0; i++) {
        values[i] += coefficients.data[i * size + m] * monomial;
      }
    }
    return values;
  }

  private static double monomial(int[] power, double[] point, int derivative) {
    double product = 1;
    for (int axis = 0; axis < point.length; axis++) {
      int order = (derivative >> (2 * axis)) & 3;
      if (axis == 2 && power[3] > 0) {
        double reciprocal = 1 / Math.max(1e-12, 1 - point[2]);
        for (int k = 0; k <= order; k++) {
          product *= Math.max(1, k) * reciprocal;
        }
      } else {
        for (int k = 0; k < order; k++) {
          product *= power[axis] - k;
        }
        for (int k = order; k < power[axis]; k++) {
          product *= point[axis];
        }
      }
    }
    return product;
  }
}
