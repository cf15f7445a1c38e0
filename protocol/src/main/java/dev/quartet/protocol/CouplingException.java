package dev.quartet.protocol;

import org.jspecify.annotations.Nullable;

/** The run could not be reached, or ended without completing. */
public final class CouplingException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CouplingException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
