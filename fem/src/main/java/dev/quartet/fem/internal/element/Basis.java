package dev.quartet.fem.internal.element;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The shape functions of a reference element: combinations of monomials that are each 1 at one node
 * and 0 at the others.
 *
 * <p>A derivative is encoded in one int, with two bits for its order along each axis.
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
    DMatrixRMaj values = coefficients.copy();
    CommonOps_DDRM.invert(coefficients);
    // One step of iterative refinement recovers the digits that are lost for a quartic hexahedron.
    DMatrixRMaj defect = CommonOps_DDRM.identity(nodes.length);
    CommonOps_DDRM.multAdd(-1, coefficients, values, defect);
    CommonOps_DDRM.multAdd(defect, coefficients.copy(), coefficients);
    // With mid-side nodes the exact coefficients are multiples of 1/64, so roundoff is removed.
    double[] data = coefficients.data;
    Arrays.setAll(
        data,
        i ->
            Math.abs(data[i] * 64 - Math.rint(data[i] * 64)) < 1e-10
                ? Math.rint(data[i] * 64) / 64
                : data[i]);
  }

  private Basis(int[][] powers, DMatrixRMaj coefficients) {
    this.powers = powers;
    this.coefficients = coefficients;
  }

  /**
   * Each function is a product of linear ones, given by their slopes and then their value at the
   * origin.
   */
  static Basis ofProducts(List<List<double[]>> functions) {
    List<Map<Integer, Double>> expanded = functions.stream().map(Basis::expand).toList();
    int[] codes =
        expanded.stream()
            .flatMap(terms -> terms.keySet().stream())
            .mapToInt(code -> code)
            .sorted()
            .distinct()
            .toArray();
    DMatrixRMaj coefficients = new DMatrixRMaj(functions.size(), codes.length);
    Arrays.setAll(
        coefficients.data,
        at -> expanded.get(at / codes.length).getOrDefault(codes[at % codes.length], 0.0));
    return new Basis(
        Arrays.stream(codes)
            .mapToObj(code -> new int[] {code & 15, code >> 4 & 15, code >> 8, 0})
            .toArray(int[][]::new),
        coefficients);
  }

  /** Adds a function that is 1 at a new node and 0 at the existing ones. */
  Basis with(Basis bubble, double[] node) {
    double[] there = at(node, VALUE);
    DMatrixRMaj all = new DMatrixRMaj(size() + 1, powers.length + bubble.powers.length);
    CommonOps_DDRM.insert(coefficients, all, 0, 0);
    for (int i = 0; i <= size(); i++) {
      for (int m = 0; m < bubble.powers.length; m++) {
        all.set(i, powers.length + m, (i < size() ? -there[i] : 1) * bubble.coefficients.get(0, m));
      }
    }
    return new Basis(
        Stream.concat(Arrays.stream(powers), Arrays.stream(bubble.powers)).toArray(int[][]::new),
        all);
  }

  /**
   * The nodal basis that also spans the sum of some functions.
   *
   * @param nodes this basis's, and one more
   */
  Basis enriched(Basis terms, double[][] nodes) {
    DMatrixRMaj spanning = new DMatrixRMaj(size() + 1, powers.length + terms.powers.length);
    CommonOps_DDRM.insert(coefficients, spanning, 0, 0);
    CommonOps_DDRM.insert(
        CommonOps_DDRM.sumCols(terms.coefficients, null), spanning, size(), powers.length);
    int[][] allPowers =
        Stream.concat(Arrays.stream(powers), Arrays.stream(terms.powers)).toArray(int[][]::new);
    Basis modal = new Basis(allPowers, spanning);
    DMatrixRMaj atNodes =
        new DMatrixRMaj(
            Arrays.stream(nodes).map(node -> modal.at(node, VALUE)).toArray(double[][]::new));
    CommonOps_DDRM.invert(atNodes);
    return new Basis(allPowers, CommonOps_DDRM.multTransA(atNodes, spanning, null));
  }

  /** The coefficient of each monomial, whose powers take four bits each. */
  private static Map<Integer, Double> expand(List<double[]> factors) {
    Map<Integer, Double> product = Map.of(0, 1.0);
    for (double[] factor : factors) {
      Map<Integer, Double> next = new TreeMap<>();
      product.forEach(
          (code, value) ->
              IntStream.range(0, factor.length)
                  .filter(k -> factor[k] != 0)
                  .forEach(
                      k ->
                          next.merge(
                              code + (k + 1 < factor.length ? 1 << (4 * k) : 0),
                              value * factor[k],
                              Double::sum)));
      product = next;
    }
    return product;
  }

  /** A derivative taken once more along an axis. */
  public static int along(int derivative, int axis) {
    return derivative + (1 << (2 * axis));
  }

  public int size() {
    return coefficients.numRows;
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
    for (int m = 0; m < powers.length; m++) {
      double monomial = monomial(powers[m], point, derivative);
      for (int i = 0; i < size && monomial != 0; i++) {
        values[i] += coefficients.data[i * powers.length + m] * monomial;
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
        for (int k = 0; k < power[3]; k++) {
          product *= reciprocal;
        }
        for (int k = 0; k < order; k++) {
          product *= (power[3] + k) * reciprocal;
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
