package dev.quartet.physics.thermal.internal;

import dev.quartet.model.internal.value.Table;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.nonlinear.Kinks;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The part of an enthalpy that changes over a narrow range of temperature, as a table.
 *
 * @param otherSlope the capacity of the rest of the enthalpy
 * @param isFraction whether the table is the liquid fraction
 */
record SteepEnthalpy(Table table, Expression argument, double otherSlope, boolean isFraction) {
  /** The knots are where the slope passes a power of two. */
  Kinks kinks(IntList unknowns) {
    double[] rows = table.arguments().toArray();
    double[] slopes = new double[rows.length + 1];
    Arrays.setAll(slopes, piece -> otherSlope + table.slopeAt(within(piece, rows)));
    int[] knots =
        IntStream.range(0, rows.length)
            .filter(
                row ->
                    isFraction
                        || Math.getExponent(slopes[row]) != Math.getExponent(slopes[row + 1]))
            .toArray();
    return new Kinks(
        unknowns,
        Doubles.adopt(Arrays.stream(knots).mapToDouble(row -> rows[row]).toArray()),
        Doubles.adopt(
            DoubleStream.concat(
                    DoubleStream.of(slopes[0]),
                    Arrays.stream(knots).mapToDouble(row -> slopes[row + 1]))
                .toArray()));
  }

  private static double within(int piece, double[] rows) {
    if (piece == 0) {
      return Math.nextDown(rows[0]);
    }
    return piece == rows.length
        ? Math.nextUp(rows[piece - 1])
        : (rows[piece - 1] + rows[piece]) / 2;
  }
}
