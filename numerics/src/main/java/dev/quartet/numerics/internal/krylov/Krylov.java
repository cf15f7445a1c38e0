package dev.quartet.numerics.internal.krylov;

/** A Krylov method at work on one system, from a guess of zero. */
public interface Krylov {
  /** Applies the preconditioner and the operator once. */
  void iterate();

  /** The residual's norm as a share of the right-hand side's. */
  double relativeResidual();

  double[] solution();
}
