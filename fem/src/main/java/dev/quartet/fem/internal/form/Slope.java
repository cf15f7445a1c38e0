package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/**
 * A derivative, in reference coordinates, of a {@link Painted} value or of one {@link Stored} at
 * the nodes.
 */
public record Slope(Symbol source, int derivative) implements Symbol {}
