package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/** An undisplaced coordinate, or a derivative of it in reference coordinates. */
public record NodeCoordinate(int axis, int derivative) implements Symbol {}
