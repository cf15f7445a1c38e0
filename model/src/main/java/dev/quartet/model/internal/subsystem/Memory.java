package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.Map;

/**
 * All that a subsystem carries from one interval to the next. Being immutable, it is rolled back by
 * keeping an older one, and a checkpoint holds it whole.
 *
 * @param state the unknowns and inputs at the end of the last interval
 * @param stored by name, such as the rates at its integration points
 * @param duration of the last interval
 * @param reversals for how many intervals in a row a rate has swung about its mean
 */
public record Memory(Doubles state, Map<String, Doubles> stored, double duration, int reversals) {
  public Memory withState(Doubles other) {
    return new Memory(other, stored, duration, reversals);
  }

  /** Before the start. */
  public static final Memory NONE = atRest(Doubles.adopt());

  public static Memory atRest(Doubles state) {
    return new Memory(state, Map.of(), 0, 0);
  }
}
