package dev.quartet.model.internal.contrast;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the elements that conduct far better than others. */
final class ConductivitySurvey {
  /** Below this contrast, even multigrid in single precision resolves the level of a body. */
  private static final double HIGH_CONTRAST = 1e6;

  /** Conductivities this many decades apart, with none between, are of different materials. */
  private static final int GAP = 2;

  /** Makes the decade of any double positive. */
  private static final int DECADE_OFFSET = 330;

  private final Diffusion diffusion;
  private final boolean varies;
  private final @Nullable Samples samples;

  ConductivitySurvey(Diffusion diffusion) {
    this.diffusion = diffusion;
    Expression conductivity = diffusion.conductivity();
    List<Expression> byRegion =
        diffusion
            .elements()
            .regions(diffusion.assemblyContext().mesh())
            .mapToObj(region -> diffusion.assemblyContext().binder().bind(conductivity, region))
            .toList();
    boolean stored = byRegion.stream().anyMatch(value -> !value.find(Stored.class).isEmpty());
    varies =
        stored
            || byRegion.stream()
                .anyMatch(
                    value ->
                        !value.find(FieldValue.class).isEmpty()
                            || !value.find(Scalar.class).isEmpty());
    boolean mild =
        byRegion.stream().allMatch(Expression::isConstant)
            && !isHighContrast(byRegion.stream().mapToDouble(Expression::value).toArray());
    samples =
        mild
            ? null
            : new Samples(
                diffusion.assemblyContext(),
                diffusion.elements(),
                stored ? PointSet.GAUSS : PointSet.CENTRE,
                conductivity);
  }

  /** Whether another state may give another answer. */
  boolean varies() {
    return varies;
  }

  /** For each element of the mesh; empty if the contrast is not high. */
  double[] conductivities(State state) {
    double[] values = samples == null ? new double[0] : samples.perElement(state);
    return isHighContrast(values) ? values : new double[0];
  }

  /** The elements above each gap in the conductivities, from the highest gap down. */
  List<BitSet> aboveEachGap(double[] conductivities) {
    BitSet decades = new BitSet();
    Arrays.stream(conductivities)
        .filter(ConductivitySurvey::conducts)
        .forEach(value -> decades.set(decade(value)));
    List<BitSet> sets = new ArrayList<>();
    for (int upper = decades.length() - 1, lower; upper > 0; upper = lower) {
      lower = decades.previousSetBit(upper - 1);
      if (lower >= 0 && upper - lower > GAP) {
        int least = upper;
        BitSet above = new BitSet();
        diffusion
            .elements()
            .elements()
            .filter(each -> conducts(conductivities[each]) && decade(conductivities[each]) >= least)
            .forEach(above::set);
        sets.add(above);
      }
    }
    return sets;
  }

  private static boolean isHighContrast(double[] values) {
    DoubleSummaryStatistics range =
        Arrays.stream(values).filter(ConductivitySurvey::conducts).summaryStatistics();
    return range.getCount() > 0 && range.getMax() > HIGH_CONTRAST * range.getMin();
  }

  private static boolean conducts(double value) {
    return value > 0 && Double.isFinite(value);
  }

  private static int decade(double value) {
    return (int) (Math.log10(value) + DECADE_OFFSET);
  }
}
