package dev.quartet.fem.internal.space;

import dev.quartet.numerics.internal.symbolic.Symbol;

/**
 * A component of a field at a point.
 *
 * @param derivative in reference coordinates, see {@link Basis}
 */
public record FieldValue(Component component, Role role, int derivative) implements Symbol {
  /** Which function of the component's space is meant. */
  public enum Role {
    CURRENT,
    /** As it was at the start of the time step. */
    PREVIOUS,
    /** Its time derivative at the end of the step. */
    RATE,
    TEST
  }

  public FieldValue as(Role other) {
    return new FieldValue(component, other, derivative);
  }
}
