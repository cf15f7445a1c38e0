package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import java.util.List;

/**
 * The tolerance and methods of a nonlinear solve.
 *
 * @param tolerance the limit on each field's change, relative to its scale
 * @param patient false if the solve should fail early, because the caller can retry with an easier
 *     problem
 */
public record SolverSettings(
    double tolerance, boolean patient, LinearSolverOptions linear, List<NonlinearPhase> phases) {
  public SolverSettings(double tolerance, boolean patient, LinearSolverOptions linear) {
    this(tolerance, patient, linear, NonlinearPhase.USUAL);
  }

  public SolverSettings tightened(double factor) {
    return new SolverSettings(tolerance * factor, patient, linear, phases);
  }

  /** Settings for an intermediate solve, which has a loose tolerance and fails early. */
  public SolverSettings quick(double roughTolerance) {
    return new SolverSettings(roughTolerance, false, linear, phases);
  }
}
