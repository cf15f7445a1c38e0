package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;

/**
 * A rate from the last step, kept at each integration point.
 *
 * @param change the quantity's change in a step, which tells it from others
 * @param mean whether it is the mean over that step, or the rate at its end
 */
public record StoredRate(Expression change, boolean mean) implements Symbol {
  /** The rate at the end of this step, by whichever rule the weights stand for. */
  public static Expression rateOf(Expression change) {
    return Scalar.CHANGE_WEIGHT
        .of()
        .times(change)
        .plus(Scalar.END_RATE_WEIGHT.of().times(new StoredRate(change, false).of()))
        .plus(Scalar.MEAN_RATE_WEIGHT.of().times(new StoredRate(change, true).of()));
  }
}
