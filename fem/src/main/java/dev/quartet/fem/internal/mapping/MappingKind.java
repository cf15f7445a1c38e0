package dev.quartet.fem.internal.mapping;

/** What kind of quantity a field is, which decides how it is mapped. */
public enum MappingKind {
  /** Such as a temperature. It has a value wherever it is needed, and is continued where not. */
  STATE,
  /** Such as a velocity. It is zero beyond the mesh that provides it. */
  CONFINED,
  /** A source or a flux. It is confined, and its integral is kept. */
  DENSITY
}
