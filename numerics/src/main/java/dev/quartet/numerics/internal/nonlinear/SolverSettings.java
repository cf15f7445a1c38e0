package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import java.util.List;

/**
 * How far an iteration is to go, and how.
 *
 * @param tolerance on each field's change, relative to its scale
 * @param patient false when the caller has a cheap way to make the problem easier
 */
public record SolverSettings(
    double tolerance, boolean patient, LinearSolverOptions linear, List<NonlinearPhase> phases) {
  public SolverSettings(double tolerance, boolean patient, LinearSolverOptions linear) {
    this(tolerance, patient, linear, NonlinearPhase.USUAL);
  }

  public SolverSettings tightened(double factor) {
    return new SolverSettings(tolerance * factor, patient, linear, phases);
  }

  /** For a solve that is only a step on the way. */
  public SolverSettings quick(double roughTolerance) {
    return new SolverSettings(roughTolerance, false, linear, phases);
  }
}
