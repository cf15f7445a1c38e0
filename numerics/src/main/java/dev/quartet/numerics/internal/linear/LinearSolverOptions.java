package dev.quartet.numerics.internal.linear;

/** How linear systems are to be solved. */
public record LinearSolverOptions(Method method, Preconditioner preconditioner) {
  public static final LinearSolverOptions AUTO =
      new LinearSolverOptions(Method.AUTO, Preconditioner.AUTO);

  /** Factorising, or a Krylov method. */
  public enum Method {
    AUTO,
    DIRECT,
    CG,
    GMRES,
    BICGSTAB
  }

  /** Of a Krylov method. */
  public enum Preconditioner {
    AUTO,
    JACOBI,
    ILU,
    MULTIGRID
  }
}
