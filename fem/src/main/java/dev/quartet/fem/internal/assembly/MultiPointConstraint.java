package dev.quartet.fem.internal.assembly;

/** Linear constraints between unknowns, such as those of a slanted wall or a periodic boundary. */
public interface MultiPointConstraint {
  void addTo(ConstraintElimination elimination, State state);

  /** Whether they depend on the state. */
  default boolean varies() {
    return false;
  }
}
