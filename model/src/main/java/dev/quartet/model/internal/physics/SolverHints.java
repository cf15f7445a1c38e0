package dev.quartet.model.internal.physics;

import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.nonlinear.Kinks;

/** What the nonlinear solver and the time stepping should know about a subsystem's equations. */
public interface SolverHints {
  void add(SolverHint hint);

  /** Declares unknowns whose equations are piecewise linear with very different slopes. */
  void addKinks(Kinks kinks);

  /**
   * Lets a steady solve fall back on Picard's method. Call it before any coefficient is {@link
   * FormTerms#lagged}.
   */
  void allowPicard();

  /**
   * Adds {@link SolverHint#THROUGH_FLOW} and allows Picard's method, if the case has a steady
   * stage.
   */
  void markAsThroughFlow();

  /** Adds {@link SolverHint#LOCAL_PSEUDO_TIME} and allows Picard's method, in any stage. */
  void useLocalPseudoTime();
}
