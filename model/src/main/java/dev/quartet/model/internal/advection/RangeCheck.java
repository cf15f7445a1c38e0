package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.stream.IntStream;

/** Warns of a solution that has left its {@link AdmissibleRange}. */
record RangeCheck(Place place, Component unknown, AdmissibleRange range) implements Diagnostic {
  /** The share of its range by which a solution may over- or undershoot. */
  private static final double TOLERANCE = 0.02;

  @Override
  public boolean isForResultsOnly() {
    return true;
  }

  @Override
  public List<Warning> examine(State solution) {
    AdmissibleRange.Range bounds = range.at(solution);
    Doubles values = range.values(solution.current());
    int worst =
        IntStream.range(0, values.size())
            .reduce(
                0,
                (a, b) ->
                    Math.abs(bounds.excess(values.get(b))) > Math.abs(bounds.excess(values.get(a)))
                        ? b
                        : a);
    double excess = bounds.excess(values.get(worst));
    double share = Math.abs(excess) / bounds.width();
    // Where the data allow just one value, all of the range is rounding error.
    if (!(share > TOLERANCE) || bounds.lower() == bounds.upper()) {
      return List.of();
    }
    double time = solution.scalar(Scalar.TIME);
    return List.of(
        Warning.at(
            place,
            "range of " + unknown.name(),
            share,
            unknown.name()
                + " is "
                + Numbers.rounded(values.get(worst), 6)
                + " at "
                + Points.describe(unknown.space().point(worst))
                + (time != 0 ? " and t = " + Numbers.rounded(time, 6) : "")
                + ", outside the range that the data allow: nothing can be "
                + (excess > 0
                    ? "above " + Numbers.rounded(bounds.upper(), 6)
                    : "below " + Numbers.rounded(bounds.lower(), 6))
                + ". This "
                + (excess > 0 ? "overshoot" : "undershoot")
                + " is "
                + Math.round(100 * share)
                + "% of the range, and an error of the discretisation; refine the mesh there"
                + (time != 0 ? ", or try lumped: true or another time step" : "")));
  }
}
