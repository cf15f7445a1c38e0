package dev.quartet.model.internal.run;

/** A run cannot go on, for a reason that is neither bad input nor a bug. */
@SuppressWarnings("serial")
public final class RunFailure extends RuntimeException {
  /** Why. */
  public enum Kind {
    NO_CONVERGENCE,
    PARTICIPANT,
    OUTPUT,
    INTERRUPTED
  }

  private final Kind kind;

  public RunFailure(Kind kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
