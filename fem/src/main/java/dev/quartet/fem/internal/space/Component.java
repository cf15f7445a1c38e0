package dev.quartet.fem.internal.space;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.numerics.internal.symbolic.Expression;

/** One scalar component of a field. */
public record Component(Field field, int index) {
  public Space space() {
    return field.space();
  }

  public String name() {
    return field.name() + (field.components() == 1 ? "" : "_" + "xyz".charAt(index));
  }

  public Expression value() {
    return new FieldValue(this, FieldValue.Role.CURRENT, Basis.VALUE).of();
  }

  /** The test function that makes this component's equations. */
  public Expression test() {
    return new FieldValue(this, FieldValue.Role.TEST, Basis.VALUE).of();
  }
}
