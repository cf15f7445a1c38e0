package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.stream.IntStream;

/**
 * Some unknowns whose equations hold a function of them that is linear in pieces, and far steeper
 * in some, as enthalpy is where a solid melts. Newton's method would leap to and fro across those.
 *
 * @param knots ascending
 * @param slopes below the first knot, between knots, and above the last; 0 if not known
 */
public record Kinks(IntList unknowns, Doubles knots, Doubles slopes) {

  /**
   * Shortens each unknown's move to where the function has changed by as much as was foreseen, and
   * tells whether any has passed a knot.
   *
   * @param offset of these unknowns within the vectors
   */
  public boolean stopAtKinks(double[] from, double[] to, int offset) {
    double narrowest =
        IntStream.range(1, knots.size())
            .mapToDouble(k -> knots.get(k) - knots.get(k - 1))
            .min()
            .orElse(0);
    double hair =
        Math.max(
            1e-9 * narrowest, 8 * Math.ulp(Math.max(-knots.get(0), knots.get(knots.size() - 1))));
    boolean passed = false;
    for (int i = 0; i < unknowns.size(); i++) {
      int at = offset + unknowns.get(i);
      passed |= stopAtKinks(from[at], to, at, hair);
    }
    return passed;
  }

  private boolean stopAtKinks(double from, double[] to, int at, double hair) {
    int way = to[at] > from ? 1 : -1;
    boolean passed = false;
    double foreseen = 0;
    double slope = 0;
    for (int k = way > 0 ? 0 : knots.size() - 1; k >= 0 && k < knots.size(); k += way) {
      double beyond = way * (to[at] - knots.get(k));
      if (way * (knots.get(k) - from) >= 0 && beyond > hair) {
        if (!passed) {
          foreseen = slopes.get(way > 0 ? k : k + 1);
          slope = foreseen;
        }
        passed = true;
        double next = Math.max(foreseen, slopes.get(way > 0 ? k + 1 : k));
        to[at] =
            next == slope ? to[at] : knots.get(k) + way * Math.max(2 * hair, beyond * slope / next);
        slope = next;
      }
    }
    return passed;
  }
}
