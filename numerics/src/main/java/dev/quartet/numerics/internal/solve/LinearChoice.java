package dev.quartet.numerics.internal.solve;

/** How linear systems are to be solved. */
public record LinearChoice(Method method, Preconditioner preconditioner) {
  public static final LinearChoice AUTO = new LinearChoice(Method.AUTO, Preconditioner.AUTO);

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
