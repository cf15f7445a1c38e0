package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.List;

/**
 * In a lowered form: the integral of its operand over the reference cell of the element that the
 * point lies in or on. The operand has no test function. It may hold further integrals, provided
 * that those depend on no unknown.
 */
public enum ElementIntegral implements Operation {
  OF;

  /** An integral as an input of a program. Those within its integrand are such symbols too. */
  public record Value(Expression integrand) implements Symbol {}

  @Override
  public Expression of(Expression... operands) {
    return operands[0].is(0) ? Expression.ZERO : Operation.super.of(operands);
  }

  /** The formulas with a {@link Value} for each integral. */
  public static List<Expression> asSymbols(List<Expression> formulas) {
    Rewriter rewriter =
        new Rewriter(
            (operation, operands) ->
                operation == OF ? new Value(operands[0]).of() : operation.of(operands));
    return formulas.stream()
        .map(formula -> occursIn(formula) ? rewriter.apply(formula) : formula)
        .toList();
  }

  /**
   * Replaces each integral by its integrand. The result has the same degree in the same symbols.
   */
  public static Expression withoutIntegrals(Expression formula) {
    return occursIn(formula)
        ? new Rewriter(
                (operation, operands) -> operation == OF ? operands[0] : operation.of(operands))
            .apply(formula)
        : formula;
  }

  public static boolean occursIn(Expression formula) {
    return !formula.find(ElementIntegral.class).isEmpty();
  }
}
