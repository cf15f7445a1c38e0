package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Tests the residual of a state against the scale of the data. A small correction is not enough:
 * the scale and the roundoff that it is measured against both grow with a diverging iterate.
 *
 * <p>The scale of the data is the size of the terms in each field's equations. It is updated only
 * in iterations in which some field changes for the first time.
 */
final class ResidualCriterion {
  /**
   * The relative residual that is always allowed. The test on corrections sets the accuracy; this
   * one allows for coefficients that grow during the solve.
   */
  private static final double SMALL = 1e-3;

  /** A loose tolerance allows this many times itself, for the same reason. */
  private static final double MARGIN = 10;

  private final List<Segment> fields;
  private final double share;
  private final double[] dataScales;
  private final double[] largestResiduals;
  private final BitSet reached = new BitSet();
  private boolean observed;

  ResidualCriterion(List<Segment> fields, double tolerance) {
    this.fields = fields;
    share = Math.max(SMALL, MARGIN * tolerance);
    dataScales = new double[fields.size()];
    largestResiduals = new double[fields.size()];
  }

  /** Notes an iterate, its residual and the correction that the Jacobian gives for it. */
  void observe(Tangent jacobian, double[] state, double[] residual, double[] correction) {
    boolean reachesMore = !observed;
    observed = true;
    for (int i = 0; i < fields.size(); i++) {
      Segment field = fields.get(i);

      largestResiduals[i] = Math.max(largestResiduals[i], field.rms(residual));
      boolean moves = !reached.get(i) && field.rms(correction) > roundoff(jacobian, i);
      reachesMore |= moves;
      if (moves) {
        reached.set(i);
      }
    }
    if (reachesMore) {
      double[] scales = new double[fields.size()];
      Arrays.setAll(
          scales,
          i ->
              Math.max(
                  Math.max(fields.get(i).spread(state), fields.get(i).rms(correction)),
                  roundoff(jacobian, i) / share));
      double[] terms = termSizes(jacobian, scales);
      Arrays.setAll(dataScales, i -> Math.max(dataScales[i], terms[i]));
    }
  }

  /** The first field whose residual is too large, if there is one. */
  Optional<Segment> violation(Tangent jacobian, double[] residual) {
    for (int i = 0; i < fields.size(); i++) {
      Segment field = fields.get(i);
      double size = field.kind() == Segment.Kind.AUXILIARY ? 0 : field.rms(residual);
      if (!Double.isFinite(size)
          || !(size <= share * dataScales[i] || isRoundoff(jacobian, i, size))) {
        return Optional.of(field);
      }
    }
    return Optional.empty();
  }

  /**
   * Whether a residual is only roundoff. A solution may be far larger than the first correction, so
   * its roundoff is allowed, but only if the residual has decreased to it. That excludes a
   * diverging iteration.
   */
  private boolean isRoundoff(Tangent jacobian, int field, double size) {
    double[] levels = new double[fields.size()];
    Arrays.setAll(levels, i -> roundoff(jacobian, i));
    return size <= Math.max(dataScales[field], SMALL * largestResiduals[field])
        && size <= termSizes(jacobian, levels)[field];
  }

  private static double roundoff(Tangent jacobian, int field) {
    return RelativeChange.STALLED_NOISE * jacobian.noise().get(field);
  }

  /** For each field, the size of the terms in its equations when the fields have some sizes. */
  private double[] termSizes(Tangent jacobian, double[] scales) {
    double[] values = new double[fields.stream().mapToInt(Segment::size).sum()];
    for (int i = 0; i < scales.length; i++) {
      Arrays.fill(values, fields.get(i).offset(), fields.get(i).end(), scales[i]);
    }
    double[] terms = jacobian.operator().magnitudeTimes(values);
    return fields.stream()
        .mapToDouble(field -> field.rms(terms))
        .map(size -> Double.isFinite(size) ? size : 0)
        .toArray();
  }
}
