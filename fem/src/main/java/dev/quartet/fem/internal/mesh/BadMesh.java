package dev.quartet.fem.internal.mesh;

/** A mesh cannot be used as it is. The message says why and what would be right. */
@SuppressWarnings("serial")
public final class BadMesh extends RuntimeException {
  public BadMesh(String message) {
    super(message, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
