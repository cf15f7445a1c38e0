package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;

/** A field at every node of a subsystem's mesh, with components side by side; 0 where it is not. */
public record NodalField(String name, int components, Doubles values) {}
