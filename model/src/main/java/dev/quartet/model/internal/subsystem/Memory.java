package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.List;

/**
 * All that a subsystem carries from one interval to the next. Being immutable, it is rolled back by
 * keeping an older one.
 *
 * @param state the unknowns and inputs at the end of the last interval
 * @param rates the time derivatives at its integration points; empty if all are zero
 * @param duration of the last interval
 * @param reversals for how many intervals in a row a rate has swung about its mean
 */
public record Memory(Doubles state, List<Doubles> rates, double duration, int reversals) {
  public static Memory atRest(Doubles state) {
    return new Memory(state, List.of(), 0, 0);
  }
}
