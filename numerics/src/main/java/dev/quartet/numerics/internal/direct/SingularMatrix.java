package dev.quartet.numerics.internal.direct;

/** Thrown when a matrix has no usable pivot for some unknown. */
@SuppressWarnings("serial")
public final class SingularMatrix extends RuntimeException {
  private final int unknown;

  SingularMatrix(int unknown) {
    super("no pivot for unknown " + unknown);
    this.unknown = unknown;
  }

  public int unknown() {
    return unknown;
  }
}
