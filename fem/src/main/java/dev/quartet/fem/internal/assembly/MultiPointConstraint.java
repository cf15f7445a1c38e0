package dev.quartet.fem.internal.assembly;

/** Conditions that bind some unknowns to others, as a slanted wall or a periodic boundary does. */
public interface MultiPointConstraint {
  void addTo(ConstraintElimination elimination, State state);

  /** Whether they depend on the state. */
  default boolean varies() {
    return false;
  }
}
