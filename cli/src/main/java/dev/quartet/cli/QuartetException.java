package dev.quartet.cli;

/** A case was refused, or its run failed. The message is what the command line would print. */
public final class QuartetException extends Exception {
  private static final long serialVersionUID = 1;

  private final int status;

  QuartetException(int status, String message) {
    super(message);
    this.status = status;
  }

  /** The exit status that the command line would give. */
  public int status() {
    return status;
  }
}
