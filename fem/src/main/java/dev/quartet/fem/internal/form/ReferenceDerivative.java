package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/**
 * A derivative, in reference coordinates, of a {@link NodalCoefficient} value or of one {@link
 * Stored} at the nodes.
 */
public record ReferenceDerivative(Symbol source, int derivative) implements Symbol {}
