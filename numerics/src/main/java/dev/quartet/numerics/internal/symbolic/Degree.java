package dev.quartet.numerics.internal.symbolic;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Finds the polynomial degree of expressions in some of their symbols, from their syntax alone. */
public final class Degree {
  /** The degree of an expression that is not a polynomial. */
  public static final int OTHER = 1000;

  private final Predicate<Symbol> variable;
  private final Map<Expression, Integer> known = new HashMap<>();

  public Degree(Predicate<Symbol> variable) {
    this.variable = variable;
  }

  public int of(Expression formula) {
    Integer degree = known.get(formula);
    if (degree == null) {
      degree = Math.min(OTHER, find(formula));
      known.put(formula, degree);
    }
    return degree;
  }

  private int find(Expression node) {
    Operation operation = node.operation();
    int highest = operation instanceof Symbol symbol && variable.test(symbol) ? 1 : 0;
    for (Expression operand : node.operands()) {
      highest = Math.max(highest, of(operand));
    }
    if (operation == Arithmetic.MULTIPLY) {
      return of(node.operand(0)) + of(node.operand(1));
    }
    boolean keepsIt =
        operation instanceof Symbol
            || operation == Arithmetic.ADD
            || operation == Arithmetic.SUBTRACT
            || (operation == Arithmetic.DIVIDE && of(node.operand(1)) == 0)
            || (operation == Arithmetic.SELECT && of(node.operand(0)) == 0);
    return keepsIt || highest == 0 ? highest : OTHER;
  }
}
