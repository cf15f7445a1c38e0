package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.form.Scalar;
import java.util.Map;

/**
 * A time integration formula: gives the rate at the end of a step from the change in the step and
 * the earlier rates.
 *
 * @param implicitness θ of the theta method, for {@link Family#ONE_STEP}
 */
public record TimeRule(Family family, double implicitness) {
  /** The kinds of rule. */
  public enum Family {
    /** All rates are zero. */
    STEADY,
    ONE_STEP,
    BDF2,
    /** Forward Euler: all terms but the time derivative are taken at the start of the step. */
    EXPLICIT,
    /** The step has been accepted, and the rates are those that it stored. */
    SETTLED
  }

  public static final TimeRule STEADY = new TimeRule(Family.STEADY, 0);
  public static final TimeRule EULER = oneStep(1);
  public static final TimeRule TRAPEZOID = oneStep(0.5);
  public static final TimeRule BDF2 = new TimeRule(Family.BDF2, 0);
  public static final TimeRule EXPLICIT = new TimeRule(Family.EXPLICIT, 0);
  public static final TimeRule SETTLED = new TimeRule(Family.SETTLED, 0);

  public static TimeRule oneStep(double implicitness) {
    return new TimeRule(Family.ONE_STEP, implicitness);
  }

  public boolean isFirstOrder() {
    return equals(EULER) || equals(EXPLICIT);
  }

  /** The values of the three weights in {@link Scalar}. */
  public Map<Scalar, Double> weights(double duration, double lastDuration) {
    double share = duration / (duration + lastDuration);
    return switch (family) {
      case STEADY -> weights(0, 0, 0);
      case ONE_STEP -> weights(1 / (implicitness * duration), 1 - 1 / implicitness, 0);
      case EXPLICIT -> weights(1 / duration, 0, 0);
      case BDF2 -> weights((1 + share) / duration, 0, -share);
      case SETTLED -> weights(0, 1, 0);
    };
  }

  private static Map<Scalar, Double> weights(double change, double endRate, double meanRate) {
    return Map.of(
        Scalar.CHANGE_WEIGHT,
        change,
        Scalar.END_RATE_WEIGHT,
        endRate,
        Scalar.MEAN_RATE_WEIGHT,
        meanRate);
  }
}
