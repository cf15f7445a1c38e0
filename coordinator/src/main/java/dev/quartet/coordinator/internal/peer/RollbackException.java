package dev.quartet.coordinator.internal.peer;

/**
 * A node was lost, or a participant asked for a checkpoint. The run recovers by returning to an
 * earlier step.
 */
@SuppressWarnings("serial")
public final class RollbackException extends RuntimeException {
  private final boolean toCheckpoint;

  /**
   * The run returns to the last checkpoint if {@code toCheckpoint}, and otherwise to the last
   * accepted step.
   */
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
