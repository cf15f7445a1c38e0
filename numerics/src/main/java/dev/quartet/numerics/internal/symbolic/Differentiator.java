package dev.quartet.numerics.internal.symbolic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Differentiates expressions symbolically by the chain rule, visiting each common subexpression
 * once.
 */
public final class Differentiator {
  private final Function<Symbol, Expression> changeOfSymbol;
  private final Map<Expression, Expression> done = new HashMap<>();

  /** The total derivative, given that of each symbol. */
  public Differentiator(Function<Symbol, Expression> changeOfSymbol) {
    this.changeOfSymbol = changeOfSymbol;
  }

  /** The partial derivative by one symbol. */
  public static Differentiator by(Symbol variable) {
    return new Differentiator(symbol -> symbol.equals(variable) ? Expression.ONE : Expression.ZERO);
  }

  public Expression apply(Expression expression) {
    Expression result = expression.isConstant() ? Expression.ZERO : done.get(expression);
    if (result == null) {
      result =
          expression.operation() instanceof Symbol symbol
              ? changeOfSymbol.apply(symbol)
              : chain(expression);
      done.put(expression, result);
    }
    return result;
  }

  private Expression chain(Expression node) {
    List<Expression> changes = new ArrayList<>();
    boolean changing = false;
    for (Expression operand : node.operands()) {
      Expression change = apply(operand);
      changes.add(change);
      changing |= !change.is(0);
    }
    return changing ? ((Computable) node.operation()).differential(node, changes) : Expression.ZERO;
  }
}
