package dev.quartet.numerics.internal.nonlinear;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A stretch of iterations by one method.
 *
 * @param iterations after which the next phase takes over, or the last has failed
 * @param relaxation the share of each step that is taken; without one, all of it, or by Newton's
 *     line search
 */
public record NonlinearPhase(Method method, OptionalInt iterations, OptionalDouble relaxation) {
  public static final List<NonlinearPhase> USUAL =
      List.of(new NonlinearPhase(Method.NEWTON, OptionalInt.empty(), OptionalDouble.empty()));

  /** What each step is solved with. */
  public enum Method {
    NEWTON,
    /** The Jacobian without what coefficients owe to the solution. */
    PICARD,
    /** The first Jacobian. */
    MODIFIED_NEWTON,
    /** The first Jacobian, updated by each step. */
    BROYDEN
  }
}
