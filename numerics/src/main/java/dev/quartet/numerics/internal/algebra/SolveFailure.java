package dev.quartet.numerics.internal.algebra;

/** An iteration did not converge. A shorter step or a gentler load may yet succeed. */
@SuppressWarnings("serial")
public final class SolveFailure extends RuntimeException {
  private final boolean refused;

  public SolveFailure(String reason) {
    this(reason, false);
  }

  /** {@code refused} says that no iteration failed, but someone declined the step. */
  public SolveFailure(String reason, boolean refused) {
    super(reason, null, false, false);
    this.refused = refused;
  }

  public boolean isRefusal() {
    return refused;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
