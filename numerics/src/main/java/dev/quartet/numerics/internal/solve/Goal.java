package dev.quartet.numerics.internal.solve;

/**
 * How far an iteration is to go, and how hard it may try.
 *
 * @param tolerance on each field's change, relative to its scale
 * @param patient false when the caller has a cheap way to make the problem easier
 */
public record Goal(double tolerance, boolean patient, LinearChoice linear) {
  public Goal tightened(double factor) {
    return new Goal(tolerance * factor, patient, linear);
  }

  /** For a solve that is only a step on the way. */
  public Goal hasty(double roughTolerance) {
    return new Goal(roughTolerance, false, linear);
  }
}
