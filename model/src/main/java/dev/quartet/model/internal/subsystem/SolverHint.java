package dev.quartet.model.internal.subsystem;

/** A property of a subsystem's equations that changes how they are solved. */
public enum SolverHint {
  /** It is solved for at the start time, although some of its fields have time derivatives. */
  SOLVED_AT_START,
  /** Newton's method takes full steps, with no line search. */
  FULL_NEWTON_STEPS,
  /** Some terms act only on an active set, and a solve converges without them first. */
  ACTIVE_SET,
  /** It has a time rule of its own, so the first step is not divided into damping steps. */
  UNDIVIDED_STEPS,
  /** It is a flow that is forced towards an outlet. A steady solve starts with it alone. */
  THROUGH_FLOW,
  /** Its Jacobian has a term for pseudo-transient continuation with local steps, which it needs. */
  LOCAL_PSEUDO_TIME
}
