package dev.quartet.numerics.internal.solve;

import java.util.List;

/**
 * How far an iteration is to go, and how.
 *
 * @param tolerance on each field's change, relative to its scale
 * @param patient false when the caller has a cheap way to make the problem easier
 */
public record Goal(double tolerance, boolean patient, LinearChoice linear, List<Phase> phases) {
  public Goal(double tolerance, boolean patient, LinearChoice linear) {
    this(tolerance, patient, linear, Phase.USUAL);
  }

  public Goal tightened(double factor) {
    return new Goal(tolerance * factor, patient, linear, phases);
  }

  /** For a solve that is only a step on the way. */
  public Goal hasty(double roughTolerance) {
    return new Goal(roughTolerance, false, linear, phases);
  }
}
