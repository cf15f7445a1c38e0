package dev.quartet.physics.thermal.internal.view;

import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.element.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Axisymmetric exchange areas, between the rings that segments sweep about the y axis. Between two
 * circles, each obstruction hides one range of the cosine of the angle about the axis. The rest is
 * integrated exactly.
 */
final class RingIntegrator implements ExchangeAreaIntegrator {
  private static final double[] GAUSS = {0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)};
  private static final int DEPTH = 30;

  private final Obstructions obstructions;
  private final double rounding;
  private final int refinement;
  private final List<Polygon> between = new ArrayList<>();
  private double[] hidden = new double[16];
  private int hiddenCount;

  RingIntegrator(Obstructions obstructions, double rounding, int refinement) {
    this.refinement = refinement;
    this.obstructions = obstructions;
    this.rounding = rounding;
  }

  @Override
  public double exchange(Polygon a, Polygon b) {
    double low = Math.min(least(a, 1), least(b, 1));
    double high = Math.max(most(a, 1), most(b, 1));
    double outermost = Math.max(most(a, 0), most(b, 0));
    between.clear();
    for (Polygon obstruction : obstructions.all) {
      if (most(obstruction, 1) > low
          && least(obstruction, 1) < high
          && least(obstruction, 0) < outermost) {
        between.add(obstruction);
      }
    }
    return between(a, 0, 1, b, 0, 1, 0);
  }

  /** Bisects the longer of two segments until both are small compared with their distance. */
  private double between(
      Polygon a, double a0, double a1, Polygon b, double b0, double b1, int depth) {
    double lengthA = a.size * (a1 - a0);
    double lengthB = b.size * (b1 - b0);
    double apart =
        Math.hypot(
            at(a, (a0 + a1) / 2, 0) - at(b, (b0 + b1) / 2, 0),
            at(a, (a0 + a1) / 2, 1) - at(b, (b0 + b1) / 2, 1));
    double longer = refinement * Math.max(lengthA, lengthB);
    // On one cone the kernel is bounded, and varies only over the length of a radius.
    boolean resolved =
        depth >= 4
            && longer < 0.1 * Math.max(most(a, 0), most(b, 0))
            && Math.abs(a.height(b.centre, 0)) <= rounding;
    if (apart < 3 * longer && depth < DEPTH && !resolved) {
      return lengthA >= lengthB
          ? between(a, a0, (a0 + a1) / 2, b, b0, b1, depth + 1)
              + between(a, (a0 + a1) / 2, a1, b, b0, b1, depth + 1)
          : between(a, a0, a1, b, b0, (b0 + b1) / 2, depth + 1)
              + between(a, a0, a1, b, (b0 + b1) / 2, b1, depth + 1);
    }
    double sum = 0;
    for (double p : GAUSS) {
      for (double q : GAUSS) {
        double s = a0 + p * (a1 - a0);
        double t = b0 + (p == q && apart == 0 ? q + 1e-3 : q) * (b1 - b0);
        sum += circles(at(a, s, 0), at(a, s, 1), a.normal, at(b, t, 0), at(b, t, 1), b.normal);
      }
    }
    return sum * lengthA * lengthB / 4;
  }

  /** The exchange area between two circles, for each unit of length along both meridians. */
  private double circles(double r1, double y1, double[] n1, double r2, double y2, double[] n2) {
    double rise = Math.abs(y2 - y1) < 1e-3 * rounding ? 1e-3 * rounding : y2 - y1;
    // Each point's cosine, times the distance, is a + b c in the cosine c of the angle between
    // them.
    double[] a = {n1[1] * rise - n1[0] * r1, -n2[1] * rise - n2[0] * r2};
    double[] b = {n1[0] * r2, n2[0] * r1};
    double low = -1;
    double high = 1;
    for (int k = 0; k < 2; k++) {
      low = b[k] > 0 ? Math.max(low, -a[k] / b[k]) : b[k] == 0 && a[k] <= rounding ? 1 : low;
      high = b[k] < 0 ? Math.min(high, -a[k] / b[k]) : high;
    }
    hiddenCount = 0;
    for (int i = 0; i < between.size() && low < high; i++) {
      hide(between.get(i), r1, y1, r2, rise, low, high);
    }
    double sum = 0;
    for (int i = 0; i <= hiddenCount && low < high; i += 2) {
      double end = i < hiddenCount ? Math.min(high, hidden[i]) : high;
      sum +=
          end > low
              ? integral(
                  a,
                  b,
                  (r2 - r1) * (r2 - r1) + rise * rise,
                  2 * r1 * r2,
                  Math.acos(end),
                  Math.acos(low))
              : 0;
      low = i < hiddenCount ? Math.max(low, hidden[i + 1]) : high;
    }
    return 4 * r1 * r2 * sum;
  }

  /**
   * Records the cosines at which the line from the first circle to the second meets an
   * obstruction's cone.
   */
  private void hide(
      Polygon obstruction, double r1, double y1, double r2, double rise, double low, double high) {
    double[] c = obstruction.corners;
    double s0 = (c[1] - y1) / rise;
    double s1 = (c[4] - y1) / rise;
    double first = Math.max(1e-7, Math.min(s0, s1));
    double last = Math.min(1 - 1e-7, Math.max(s0, s1));
    if (first > last) {
      return;
    }
    boolean level = Math.abs(c[4] - c[1]) <= rounding;
    double slope = level ? 0 : (c[3] - c[0]) / (s1 - s0);
    double atFirst = cosine(level ? c[0] : c[0] + slope * (first - s0), first, r1, r2);
    double atLast = cosine(level ? c[3] : c[0] + slope * (last - s0), last, r1, r2);
    double start = c[0] - slope * s0;
    double ratio =
        Math.sqrt((start * start - r1 * r1) / ((start + slope) * (start + slope) - r2 * r2));
    double turn = ratio / (1 + ratio);
    double atTurn =
        !level && turn > first && turn < last
            ? cosine(start + slope * turn, turn, r1, r2)
            : atFirst;
    double from = Math.min(atTurn, Math.min(atFirst, atLast));
    double to = Math.max(atTurn, Math.max(atFirst, atLast));
    if (to > low && from < high && to > from) {
      insert(from, to);
    }
  }

  /** The cosine at which the line, a share of its way along, is at some radius. */
  private static double cosine(double radius, double share, double r1, double r2) {
    return (radius * radius - (1 - share) * (1 - share) * r1 * r1 - share * share * r2 * r2)
        / (2 * share * (1 - share) * r1 * r2);
  }

  /** Keeps the ranges in order of their starts, joining a new one to any that it meets. */
  private void insert(double from, double to) {
    int at = 0;
    while (at < hiddenCount && hidden[at + 1] < from) {
      at += 2;
    }
    if (at < hiddenCount && hidden[at] <= to) {
      hidden[at] = Math.min(hidden[at], from);
      hidden[at + 1] = Math.max(hidden[at + 1], to);
      return;
    }
    hidden = hiddenCount < hidden.length ? hidden : Arrays.copyOf(hidden, 2 * hiddenCount);
    System.arraycopy(hidden, at, hidden, at + 2, hiddenCount - at);
    hidden[at] = from;
    hidden[at + 1] = to;
    hiddenCount += 2;
  }

  /**
   * Of (a₀ + b₀ c)(a₁ + b₁ c)/w² over the angle, where w = gap + β (1 - c) is the distance squared.
   */
  private static double integral(
      double[] a, double[] b, double gap, double beta, double from, double to) {
    double alpha = gap + beta;
    if (beta < 1e-3 * alpha) {
      // Near the axis the closed form cancels, and the integrand is smooth.
      Quadrature rule = Quadrature.of(Shape.LINE, 11);
      return IntStream.range(0, rule.size())
          .mapToDouble(
              q -> {
                double c = Math.cos(from + (to - from) * (1 + rule.point(q)[0]) / 2);
                return rule.weight(q)
                    * (to - from)
                    / 2
                    * (a[0] + b[0] * c)
                    * (a[1] + b[1] * c)
                    / ((alpha - beta * c) * (alpha - beta * c));
              })
          .sum();
    }
    double root = Math.sqrt(gap * (alpha + beta));
    double first =
        2
            / root
            * (Math.atan(root / gap * Math.tan(to / 2))
                - Math.atan(root / gap * Math.tan(from / 2)));
    double second =
        (beta
                    * (Math.sin(to) / (gap + beta * (1 - Math.cos(to)))
                        - Math.sin(from) / (gap + beta * (1 - Math.cos(from))))
                + alpha * first)
            / (root * root);
    double p = a[0] + b[0] + b[0] * gap / beta;
    double q = a[1] + b[1] + b[1] * gap / beta;
    return p * q * second
        - (p * b[1] + q * b[0]) / beta * first
        + b[0] * b[1] / (beta * beta) * (to - from);
  }

  private static double at(Polygon segment, double share, int axis) {
    return segment.corners[axis] + share * (segment.corners[3 + axis] - segment.corners[axis]);
  }

  private static double least(Polygon segment, int axis) {
    return Math.min(segment.corners[axis], segment.corners[3 + axis]);
  }

  private static double most(Polygon segment, int axis) {
    return Math.max(segment.corners[axis], segment.corners[3 + axis]);
  }
}
