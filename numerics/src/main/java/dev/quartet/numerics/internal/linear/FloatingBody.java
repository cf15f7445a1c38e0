package dev.quartet.numerics.internal.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Unknowns that are coupled far more strongly to each other than to anything else, as in copper
 * embedded in a polymer. The equation of one of them, the reference, is the sum of all of theirs.
 * Immutable.
 */
public final class FloatingBody {
  private final int reference;
  private final int[] unknowns;

  /** The unknowns ascend, and include the reference. */
  public FloatingBody(int reference, IntStream unknowns) {
    this.reference = reference;
    this.unknowns = unknowns.toArray();
  }

  public int reference() {
    return reference;
  }

  public IntStream unknowns() {
    return Arrays.stream(unknowns);
  }

  public FloatingBody movedBy(int offset) {
    return new FloatingBody(reference + offset, unknowns().map(unknown -> unknown + offset));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FloatingBody that
        && reference == that.reference
        && Arrays.equals(unknowns, that.unknowns);
  }

  @Override
  public int hashCode() {
    return 31 * reference + Arrays.hashCode(unknowns);
  }
}
