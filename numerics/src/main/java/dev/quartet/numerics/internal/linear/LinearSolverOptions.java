package dev.quartet.numerics.internal.linear;

/** How linear systems are to be solved. */
public record LinearSolverOptions(Method method, Preconditioner preconditioner) {
  public static final LinearSolverOptions AUTO =
      new LinearSolverOptions(Method.AUTO, Preconditioner.AUTO);

  /** Direct factorisation, or a Krylov method. */
  public enum Method {
    AUTO,
    DIRECT,
    CG,
    GMRES,
    BICGSTAB
  }

  /** The preconditioner of a Krylov method. */
  public enum Preconditioner {
    AUTO,
    JACOBI,
    ILU,
    MULTIGRID
  }
}
