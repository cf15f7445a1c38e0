package dev.quartet.model.internal.resolution;

import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.model.internal.value.Table;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;
import java.util.Arrays;

/** Bounds on a value, for interval arithmetic. */
record Range(double low, double high) {
  private static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** A function whose shape is not known is sampled at so many steps. */
  private static final int STEPS = 16;

  static Range of(double value) {
    return new Range(value, value);
  }

  double width() {
    return high - low;
  }

  double magnitude() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  /**
   * Bounds on an operation's result. They are estimates for an operation that is not known here.
   */
  static Range of(Computable operation, Range[] operands) {
    Range a = operands[0];
    Range b = operands[Math.min(1, operands.length - 1)];
    Range result;
    if (operation instanceof Arithmetic arithmetic) {
      result =
          switch (arithmetic) {
            case ADD -> new Range(a.low + b.low, a.high + b.high);
            case SUBTRACT -> new Range(a.low - b.high, a.high - b.low);
            case MULTIPLY -> a.times(b);
            case DIVIDE ->
                b.low < 0 && b.high > 0 ? ANY : a.times(new Range(1 / b.high, 1 / b.low));
            case ABS -> a.abs();
            case SQRT -> new Range(Math.sqrt(Math.max(0, a.low)), Math.sqrt(Math.max(0, a.high)));
            case LOG -> new Range(Math.log(Math.max(0, a.low)), Math.log(Math.max(0, a.high)));
            case MIN -> new Range(Math.min(a.low, b.low), Math.min(a.high, b.high));
            case MAX -> new Range(Math.max(a.low, b.low), Math.max(a.high, b.high));
            case LESS -> new Range(a.high < b.low ? 1 : 0, a.low < b.high ? 1 : 0);
            case LESS_OR_EQUAL -> new Range(a.high <= b.low ? 1 : 0, a.low <= b.high ? 1 : 0);
            case EQUAL -> of(a.width() == 0 && a.equals(b) ? 1 : 0);
            case SELECT ->
                a.magnitude() == 0
                    ? operands[2]
                    : a.low > 0 || a.high < 0 ? b : b.union(operands[2]);
            case POWER -> a.power(b);
          };
    } else if (operation == MathFunction.EXP) {
      result = new Range(Math.exp(a.low), Math.exp(a.high));
    } else if (operation instanceof Table table) {
      result = a.through(table, table.arguments().toArray());
    } else if (operation instanceof UnaryFunction function) {
      result = a.through(function, new double[] {0});
    } else {
      result = sampled(operation, operands);
    }
    return Double.isNaN(result.low) || Double.isNaN(result.high) ? ANY : result;
  }

  private Range abs() {
    return new Range(Math.max(0, Math.max(low, -high)), magnitude());
  }

  private Range times(Range other) {
    if (magnitude() == 0 || other.magnitude() == 0) {
      return of(0);
    }
    return of(low * other.low)
        .union(of(low * other.high))
        .union(of(high * other.low))
        .union(of(high * other.high));
  }

  private Range power(Range exponent) {
    Range base = exponent.width() == 0 && exponent.low % 2 == 0 ? abs() : this;
    return of(Math.pow(base.low, exponent.low))
        .union(of(Math.pow(base.low, exponent.high)))
        .union(of(Math.pow(base.high, exponent.low)))
        .union(of(Math.pow(base.high, exponent.high)));
  }

  private Range union(Range other) {
    return new Range(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** From even samples, and those of some likely extremes that lie within. */
  private Range through(UnaryFunction function, double[] extremes) {
    Range result = of(function.apply(low));
    for (int i = 1; i <= STEPS && low < high; i++) {
      result = result.union(of(function.apply(low + width() * i / STEPS)));
    }
    for (double x : extremes) {
      result = x > low && x < high ? result.union(of(function.apply(x))) : result;
    }
    return result;
  }

  private static Range sampled(Computable operation, Range[] operands) {
    double[][] samples = new double[operands.length][STEPS + 1];
    for (int k = 0; k < operands.length; k++) {
      Range range = operands[k];
      Arrays.setAll(samples[k], i -> range.low + range.width() * i / STEPS);
    }
    double[] values = new double[STEPS + 1];
    operation.evaluate(samples, values);
    return Arrays.stream(values).mapToObj(Range::of).reduce(Range::union).orElseThrow();
  }
}
