package dev.quartet.model.internal.value;

import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Symbol;

/** A name in an expression, such as T, until a subsystem says what it stands for. */
public record Variable(String name, Place place) implements Symbol {}
