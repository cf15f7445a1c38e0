package dev.quartet.model.internal.value;

import dev.quartet.fem.internal.form.Annotation;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import java.util.stream.DoubleStream;

/**
 * Marks an operand that must stay within a limit. An iterate may violate it, but an accepted
 * solution may not.
 */
public record Checked(Limit limit, Place place) implements Annotation {
  @Override
  public Expression of(Expression... operands) {
    return operands[0].isConstant() && limit.allows(operands[0].value())
        ? operands[0]
        : Annotation.super.of(operands);
  }

  public BadInput violation(double value, String circumstances) {
    return place.error(limit.complaint().apply(value) + circumstances);
  }

  /** Throws {@link BadInput} at the first of some values that breaks the limit. */
  public void verify(DoubleStream values, String circumstances) {
    values
        .filter(value -> !limit.allows(value))
        .findFirst()
        .ifPresent(
            value -> {
              throw violation(value, circumstances);
            });
  }

  /**
   * Applies a limit to a value. A constant is checked at once, and anything else wherever it is
   * used.
   */
  public static Expression within(Limit limit, Place place, Expression value) {
    return verified(new Checked(limit, place).of(value));
  }

  /** Takes the marks off, for evaluation outside the forms. */
  public static Rewriter remover() {
    return new Rewriter(
        (operation, operands) ->
            operation instanceof Checked ? operands[0] : operation.of(operands));
  }

  /** The expression, unless a constant in it breaks its limit. */
  public static Expression verified(Expression expression) {
    for (Expression node : expression.find(Checked.class)) {
      if (node.operand(0).isConstant()) {
        throw ((Checked) node.operation()).violation(node.operand(0).value(), "");
      }
    }
    return expression;
  }
}
