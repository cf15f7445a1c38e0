package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.mapping.Transfer;
import java.util.Optional;

/**
 * A part of a subsystem's state that is a field of another subsystem.
 *
 * @param offset within the reader's state
 * @param providerOffset within the provider's unknowns and derived fields
 * @param map from the provider's values to the reader's; absent if they are the same
 */
public record Input(
    String field,
    int offset,
    int size,
    String provider,
    int providerOffset,
    Optional<Transfer> map,
    Strength strength) {
  /** How much the reader depends on it. */
  public enum Strength {
    /** Only monitors and results read it. */
    OBSERVED,
    COUPLED,
    /** It crosses an interface, so lagging it by a step is unstable. */
    RIGID
  }

  public boolean coupled() {
    return strength != Strength.OBSERVED;
  }
}
