package dev.quartet.numerics.internal.nonlinear;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A sequence of nonlinear iterations by one method.
 *
 * @param iterations the number after which the next phase begins, or the last phase has failed
 * @param relaxation the fraction of each step that is taken; if empty, the full step, or what
 *     Newton's line search chooses
 */
public record NonlinearPhase(Method method, OptionalInt iterations, OptionalDouble relaxation) {
  public static final List<NonlinearPhase> USUAL =
      List.of(new NonlinearPhase(Method.NEWTON, OptionalInt.empty(), OptionalDouble.empty()));

  /** Which matrix each step is solved with. */
  public enum Method {
    NEWTON,
    /** The Jacobian without the derivatives of the coefficients. */
    PICARD,
    /** The first Jacobian. */
    MODIFIED_NEWTON,
    /** The first Jacobian, updated by each step. */
    BROYDEN,
    /** The Jacobian with a local pseudo-time step. Only the steady solver chooses it. */
    PSEUDO_TRANSIENT
  }
}
