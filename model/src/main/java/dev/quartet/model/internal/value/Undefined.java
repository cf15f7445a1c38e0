package dev.quartet.model.internal.value;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;

/** A value that is missing. It is an error only if it remains in a form: zero times it is zero. */
public record Undefined(Problem problem) implements Symbol {
  public static Expression because(Place place, String message) {
    return new Undefined(new Problem(place, message)).of();
  }
}
