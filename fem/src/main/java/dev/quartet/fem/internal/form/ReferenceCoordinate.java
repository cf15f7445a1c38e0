package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/** A coordinate of the point in its element's reference cell. */
public record ReferenceCoordinate(int axis) implements Symbol {}
