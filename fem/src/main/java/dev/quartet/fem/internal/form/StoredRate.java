package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Expression;

/**
 * A rate from the last step.
 *
 * @param change the quantity's change in a step
 * @param mean whether it is the mean over that step, or the rate at its end
 */
public record StoredRate(String name, Expression change, boolean mean) implements Stored {
  @Override
  public String key() {
    return (mean ? "mean rate of " : "rate of ") + name;
  }

  @Override
  public Per per() {
    return Per.OWN_POINT;
  }

  /** The rate at the end of this step. The state's weights select the time integration rule. */
  public static Expression rateOf(String name, Expression change) {
    return Scalar.CHANGE_WEIGHT
        .of()
        .times(change)
        .plus(Scalar.END_RATE_WEIGHT.of().times(new StoredRate(name, change, false).of()))
        .plus(Scalar.MEAN_RATE_WEIGHT.of().times(new StoredRate(name, change, true).of()));
  }
}
