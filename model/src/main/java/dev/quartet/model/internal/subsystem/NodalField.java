package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;

/**
 * A field at every node of a subsystem's mesh, with the components of a node together. It is 0
 * outside the subsystem.
 */
public record NodalField(String name, int components, Doubles values) {}
