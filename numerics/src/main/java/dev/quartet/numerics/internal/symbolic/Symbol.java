package dev.quartet.numerics.internal.symbolic;

/** A leaf of an expression whose value is supplied from outside. */
public interface Symbol extends Operation {}
