package dev.quartet.numerics.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Formats numbers for people, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** Six significant digits, without trailing zeros. */
  public static String brief(double value) {
    return rounded(value, 6);
  }

  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9);
    return plain
        ? decimal.toPlainString()
        : String.format(Locale.ROOT, "%." + (decimal.precision() - 1) + "e", decimal);
  }

  public static String bytes(double count) {
    return count >= 1e9
        ? rounded(count / 1e9, 3) + " GB"
        : rounded(Math.ceil(count / 1e6), 3) + " MB";
  }
}
