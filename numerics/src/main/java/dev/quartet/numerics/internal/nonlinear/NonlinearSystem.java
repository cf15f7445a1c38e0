package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Optional;

/** Equations R(x) = 0, as many as there are unknowns. */
public interface NonlinearSystem {
  /** In an array that the caller takes over. */
  double[] residual(double[] unknowns);

  /** See {@link Kinks#stopAtKinks}. */
  default boolean stopAtKinks(double[] from, double[] to) {
    return false;
  }

  /**
   * Whether its Jacobian keeps steps in bounds by itself, and the correction after a good one may
   * be no shorter.
   */
  default boolean takesFullSteps() {
    return false;
  }

  /**
   * Present if it has a term that switches on at some unknowns, its active set: the system without
   * that term. The Jacobian does not foresee the switching, which misleads a line search far from
   * the solution.
   */
  default Optional<NonlinearSystem> withoutActiveSet() {
    return Optional.empty();
  }

  /** Whether the residual is a matrix times the unknowns, plus a vector. */
  default boolean isLinear() {
    return false;
  }

  /** Good until the next call. */
  Tangent linearise(double[] unknowns);

  /** The same with the coefficients taken as given, for Picard's method. */
  default Tangent picardMatrix(double[] unknowns) {
    return linearise(unknowns);
  }
}
