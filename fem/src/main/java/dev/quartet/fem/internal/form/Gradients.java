package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Vec;

/** Rewrites the gradients in a form. */
public final class Gradients {
  private Gradients() {}

  /** The form with a given vector in place of the gradient of some function. */
  public static Expression replaced(Expression form, Expression function, Vec gradient) {
    return new Rewriter(
            (operation, operands) ->
                operation instanceof Notation.Partial partial && operands[0].equals(function)
                    ? gradient.get(partial.axis())
                    : operation.of(operands))
        .apply(form);
  }
}
