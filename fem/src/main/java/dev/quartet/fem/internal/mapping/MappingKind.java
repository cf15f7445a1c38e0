package dev.quartet.fem.internal.mapping;

/** What kind of quantity a field is, which decides how it is mapped. */
public enum MappingKind {
  /** A quantity such as a temperature, which is extrapolated beyond the mesh that provides it. */
  STATE,
  /** A quantity such as a velocity, which is zero beyond the mesh that provides it. */
  CONFINED,
  /**
   * A source or a flux. It is zero beyond the mesh that provides it, and its integral is conserved.
   */
  DENSITY
}
