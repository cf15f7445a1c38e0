package dev.quartet.fem.internal.space;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Optional;

/** One scalar component of a field, or a {@link NodalLaw} of that component. */
public record Component(Field field, int index, Optional<NodalLaw> law) {
  public Space space() {
    return field.space();
  }

  public String name() {
    return field.name() + (field.components() == 1 ? "" : "_" + "xyz".charAt(index));
  }

  public Expression value() {
    return new FieldValue(this, FieldValue.Role.CURRENT, Basis.VALUE).of();
  }

  public Expression through(NodalLaw function) {
    return new Component(field, index, Optional.of(function)).value();
  }

  /** The test function that makes this component's equations. */
  public Expression test() {
    return new FieldValue(this, FieldValue.Role.TEST, Basis.VALUE).of();
  }
}
