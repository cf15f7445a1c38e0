package dev.quartet.physics.thermal.internal.view;

import dev.quartet.numerics.internal.algebra.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Exchange areas in 2D and 3D. Distant pairs use Gauss quadrature, and near ones adaptive
 * quadrature of exact point view factors.
 */
final class PolygonIntegrator implements ExchangeAreaIntegrator {
  /**
   * Distances, as multiples of the sum of the radii, beyond which Gauss points are enough, and then
   * centres.
   */
  private static final double APART = 3;

  private static final double FAR = 16;

  /**
   * Tolerances on a view factor. That with shadows is looser, since their edges are costly to
   * resolve.
   */
  private static final double CLEAR_TOLERANCE = 2e-5;

  private static final double SHADED_TOLERANCE = 2e-4;

  private final Obstructions obstructions;
  private final double rounding;
  private final int refinement;
  private final PointViewFactor sight;
  private final IntList between = new IntList();
  private final Map<Polygon, List<Polygon>> splits = new HashMap<>();

  PolygonIntegrator(Obstructions obstructions, double rounding, int refinement) {
    this.refinement = refinement;
    this.obstructions = obstructions;
    this.rounding = rounding;
    sight = new PointViewFactor(obstructions, rounding);
  }

  @Override
  public double exchange(Polygon a, Polygon b) {
    if (a.highest(b) <= rounding || b.highest(a) <= rounding) {
      return 0;
    }
    Polygon from = a.radius <= 1.01 * b.radius ? a : b;
    Polygon to = a.radius <= 1.01 * b.radius ? b : a;
    obstructions.between(from, to, between);
    double distance = distance(a.centre, b.centre) / (a.radius + b.radius) / refinement;
    boolean whole = a.lowest(b) >= -rounding && b.lowest(a) >= -rounding;
    // In the plane there are too few pairs for the saving to be worth its error.
    boolean far = distance > FAR && a.count > 2;
    if (whole && between.size() == 0 && distance > APART) {
      return far ? a.size * b.size * kernel(a, a.centre, 0, b, b.centre, 0) : byGaussPoints(a, b);
    }
    Polygon source = to.lowest(from) >= -rounding ? from : from.inFrontOf(to);
    Polygon target = from.lowest(to) >= -rounding ? to : to.inFrontOf(from);
    if (far) {
      return source.size * sight.factor(source.centre, 0, from.normal, target, between);
    }
    double estimate = seen(source, from.normal, target);
    int depth =
        (between.size() == 0 ? 4 : 3) * (a.count == 2 ? 3 : 1)
            + Integer.numberOfTrailingZeros(refinement);
    // The first points may all miss a narrow gap and so agree, which is why some subdivisions are
    // always made.
    int sure = between.size() == 0 ? 0 : a.count == 2 ? 3 : distance < 1 ? 1 : 0;
    return distance > (a.count == 2 && between.size() > 0 ? FAR / 2 : APART)
        ? estimate
        : refined(
            source,
            from.normal,
            target,
            estimate,
            source.size
                * (between.size() == 0 ? CLEAR_TOLERANCE : SHADED_TOLERANCE)
                / (refinement * refinement),
            sure,
            depth);
  }

  private double refined(
      Polygon source,
      double[] normal,
      Polygon target,
      double estimate,
      double tolerance,
      int sure,
      int depth) {
    if (splits.size() > 4096) {
      splits.clear();
    }
    List<Polygon> parts = splits.computeIfAbsent(source, Polygon::split);
    double[] estimates = new double[parts.size()];
    double sum = 0;
    for (int i = 0; i < estimates.length; i++) {
      estimates[i] = seen(parts.get(i), normal, target);
      sum += estimates[i];
    }
    if (depth == 1 || (sure <= 0 && Math.abs(sum - estimate) <= tolerance)) {
      return sum;
    }
    return IntStream.range(0, estimates.length)
        .mapToDouble(
            i ->
                refined(
                    parts.get(i), normal, target, estimates[i], tolerance / 2, sure - 1, depth - 1))
        .sum();
  }

  private double seen(Polygon source, double[] normal, Polygon target) {
    double sum = 0;
    for (int q = 0; q < source.points.length; q += 4) {
      sum += source.points[q + 3] * sight.factor(source.points, q, normal, target, between);
    }
    return sum;
  }

  private static double byGaussPoints(Polygon a, Polygon b) {
    double sum = 0;
    for (int p = 0; p < a.points.length; p += 4) {
      for (int q = 0; q < b.points.length; q += 4) {
        sum += a.points[p + 3] * b.points[q + 3] * kernel(a, a.points, p, b, b.points, q);
      }
    }
    return sum;
  }

  private static double kernel(Polygon a, double[] onA, int p, Polygon b, double[] onB, int q) {
    double x = onB[q] - onA[p];
    double y = onB[q + 1] - onA[p + 1];
    double z = onB[q + 2] - onA[p + 2];
    double squared = x * x + y * y + z * z;
    double cosines =
        -(a.normal[0] * x + a.normal[1] * y + a.normal[2] * z)
            * (b.normal[0] * x + b.normal[1] * y + b.normal[2] * z);
    return cosines
        / (a.count == 2 ? 2 * squared * Math.sqrt(squared) : Math.PI * squared * squared);
  }

  private static double distance(double[] a, double[] b) {
    return Math.sqrt(
        (a[0] - b[0]) * (a[0] - b[0])
            + (a[1] - b[1]) * (a[1] - b[1])
            + (a[2] - b[2]) * (a[2] - b[2]));
  }
}
