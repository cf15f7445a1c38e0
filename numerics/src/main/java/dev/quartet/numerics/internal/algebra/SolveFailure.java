package dev.quartet.numerics.internal.algebra;

/**
 * Thrown when an iteration does not converge. A shorter step or a smaller load may still succeed.
 */
@SuppressWarnings("serial")
public final class SolveFailure extends RuntimeException {
  private final boolean refused;

  public SolveFailure(String reason) {
    this(reason, false);
  }

  /** {@code refused} means that no iteration failed, but the step was declined. */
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
