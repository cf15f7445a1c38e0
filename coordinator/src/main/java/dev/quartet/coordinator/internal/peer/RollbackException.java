package dev.quartet.coordinator.internal.peer;

/** Something was lost that the run can do without, by going back to a state that it holds. */
@SuppressWarnings("serial")
public final class RollbackException extends RuntimeException {
  private final boolean toCheckpoint;

  /** Unless {@code toCheckpoint}, the last accepted step will do. */
  public RollbackException(String reason, boolean toCheckpoint) {
    super(reason, null, false, false);
    this.toCheckpoint = toCheckpoint;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  public boolean toCheckpoint() {
    return toCheckpoint;
  }
}
