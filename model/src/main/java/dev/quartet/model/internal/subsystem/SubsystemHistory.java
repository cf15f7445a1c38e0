package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Map;

/**
 * All that a subsystem carries from one interval to the next. It is immutable, so a rollback is a
 * return to an older one, and a checkpoint stores it whole.
 *
 * @param state the unknowns and inputs at the end of the last interval
 * @param stored the internal variables and rates, by name
 * @param duration the length of the last interval
 * @param reversals for how many intervals in a row a rate has oscillated about its mean
 */
public record SubsystemHistory(
    Doubles state, Map<String, Doubles> stored, double duration, int reversals) {
  public SubsystemHistory withState(Doubles other) {
    return new SubsystemHistory(other, stored, duration, reversals);
  }

  /** Before the start. */
  public static final SubsystemHistory NONE = atRest(Doubles.adopt());

  public static SubsystemHistory atRest(Doubles state) {
    return new SubsystemHistory(state, Map.of(), 0, 0);
  }
}
