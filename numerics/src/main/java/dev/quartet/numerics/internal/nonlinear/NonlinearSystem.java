package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Optional;

/** Equations R(x) = 0, as many as there are unknowns. */
public interface NonlinearSystem {
  /** Returns the residual in a new array, which the caller may modify. */
  double[] residual(double[] unknowns);

  /**
   * Is told of the initial guess and of each later iterate, but not of the points that a line
   * search rejects. It must not modify the arrays.
   */
  default void reached(double[] unknowns, double[] negativeResidual) {}

  /** See {@link Kinks#stopAtKinks}. */
  default boolean stopAtKinks(double[] from, double[] to) {
    return false;
  }

  /**
   * Whether to skip the line search. It suits a system whose Jacobian limits the steps by itself,
   * and whose corrections need not decrease.
   */
  default boolean takesFullSteps() {
    return false;
  }

  /**
   * The system without its active-set term, which switches on at some unknowns; empty if it has
   * none. The Jacobian does not predict the switching, which misleads a line search far from the
   * solution.
   */
  default Optional<NonlinearSystem> withoutActiveSet() {
    return Optional.empty();
  }

  /** Whether the residual is a matrix times the unknowns, plus a vector. */
  default boolean isLinear() {
    return false;
  }

  /** Returns the Jacobian, which is valid until the next call. */
  Tangent linearise(double[] unknowns);

  /** Returns the matrix of Picard's method, in which the coefficients are frozen. */
  default Tangent picardMatrix(double[] unknowns) {
    return linearise(unknowns);
  }

  /** Whether it should be solved by {@link PseudoTransient} continuation. */
  default boolean needsPseudoTime() {
    return false;
  }

  /** Returns the Jacobian with the mass matrix of a local pseudo-time step. */
  default Tangent pseudoTimeMatrix(double[] unknowns, double courant) {
    return linearise(unknowns);
  }
}
