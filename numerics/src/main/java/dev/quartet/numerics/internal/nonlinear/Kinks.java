package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.stream.IntStream;

/**
 * Limits Newton steps for unknowns whose equations contain a piecewise linear function with very
 * different slopes, such as the enthalpy of a melting solid. Without the limit, the iteration would
 * jump back and forth across the steep pieces.
 *
 * @param knots the ends of the pieces, ascending
 * @param slopes below the first knot, between knots, and above the last; 0 if not known
 */
public record Kinks(IntList unknowns, Doubles knots, Doubles slopes) {

  /**
   * Shortens each unknown's step so that the function changes by as much as the Jacobian predicted.
   * Returns whether any unknown has passed a knot.
   *
   * @param offset the position of these unknowns within the vectors
   */
  public boolean stopAtKinks(double[] from, double[] to, int offset) {
    double narrowest =
        IntStream.range(1, knots.size())
            .mapToDouble(k -> knots.get(k) - knots.get(k - 1))
            .min()
            .orElse(0);
    double margin =
        Math.max(
            1e-9 * narrowest, 8 * Math.ulp(Math.max(-knots.get(0), knots.get(knots.size() - 1))));
    boolean passed = false;
    for (int i = 0; i < unknowns.size(); i++) {
      int at = offset + unknowns.get(i);
      passed |= stopAtKinks(from[at], to, at, margin);
    }
    return passed;
  }

  private boolean stopAtKinks(double from, double[] to, int at, double margin) {
    int direction = to[at] > from ? 1 : -1;
    boolean passed = false;
    double predictedSlope = 0;
    double slope = 0;
    for (int k = direction > 0 ? 0 : knots.size() - 1; k >= 0 && k < knots.size(); k += direction) {
      double beyond = direction * (to[at] - knots.get(k));
      if (direction * (knots.get(k) - from) >= 0 && beyond > margin) {
        if (!passed) {
          predictedSlope = slopes.get(direction > 0 ? k : k + 1);
          slope = predictedSlope;
        }
        passed = true;
        double next = Math.max(predictedSlope, slopes.get(direction > 0 ? k + 1 : k));
        to[at] =
            next == slope
                ? to[at]
                : knots.get(k) + direction * Math.max(2 * margin, beyond * slope / next);
        slope = next;
      }
    }
    return passed;
  }
}
