package dev.quartet.model.internal.value;

import dev.quartet.numerics.internal.text.Numbers;
import java.util.function.DoubleFunction;

/**
 * A range of allowed values.
 *
 * @param complaint says what is wrong with a value, and what would be right
 */
public record Limit(
    double low, double high, boolean excludesLow, DoubleFunction<String> complaint) {
  public static final Limit FINITE = signed(Double.NEGATIVE_INFINITY, false, "a finite number");
  public static final Limit POSITIVE = signed(0, true, "positive");
  public static final Limit NOT_NEGATIVE = signed(0, false, "0 or more");

  /** Above zero, where a plain "must be positive" would not tell the user what to mend. */
  public static Limit positive(DoubleFunction<String> complaint) {
    return new Limit(0, Double.POSITIVE_INFINITY, true, complaint);
  }

  private static Limit signed(double low, boolean excludesLow, String wanted) {
    return new Limit(
        low,
        Double.POSITIVE_INFINITY,
        excludesLow,
        value ->
            "must be "
                + wanted
                + ", but "
                + (Double.isNaN(value)
                    ? "is undefined (a root or logarithm of a negative number, or 0/0)"
                    : "is " + Numbers.brief(value)));
  }

  public boolean allows(double value) {
    double rounding = isInterval() ? 1e-9 * (high - low) : 0;
    return Double.isFinite(value)
        && value <= high + rounding
        && (excludesLow ? value > low : value >= low - rounding);
  }

  public boolean isInterval() {
    return Double.isFinite(low) && Double.isFinite(high);
  }
}
