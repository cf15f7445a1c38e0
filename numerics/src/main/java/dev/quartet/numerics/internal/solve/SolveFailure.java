package dev.quartet.numerics.internal.solve;

/** An iteration did not converge. A shorter step or a gentler load may yet succeed. */
@SuppressWarnings("serial")
public final class SolveFailure extends RuntimeException {
  public SolveFailure(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
