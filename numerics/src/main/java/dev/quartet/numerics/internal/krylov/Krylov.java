package dev.quartet.numerics.internal.krylov;

/** The state of a Krylov method that is solving one system, from an initial guess of zero. */
public interface Krylov {
  /** Applies the preconditioner and the operator once. */
  void iterate();

  /** The norm of the residual over that of the right-hand side. */
  double relativeResidual();

  double[] solution();
}
