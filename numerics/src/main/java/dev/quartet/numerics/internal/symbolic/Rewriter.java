package dev.quartet.numerics.internal.symbolic;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** Rebuilds expressions from the leaves up, visiting each shared part once. */
public final class Rewriter {
  /** What becomes of one node. */
  public interface Rule {
    /** The replacement of a node whose operands have been rewritten already. */
    Expression rewrite(Operation operation, Expression[] operands);
  }

  private final Rule rule;
  private final Map<Expression, Expression> done = new HashMap<>();

  public Rewriter(Rule rule) {
    this.rule = rule;
  }

  static Rewriter ofSymbols(Function<Symbol, Expression> replacement) {
    return new Rewriter(
        (operation, operands) ->
            operation instanceof Symbol symbol
                ? replacement.apply(symbol)
                : operation.of(operands));
  }

  /** Replaces a subexpression wherever it occurs. */
  public Rewriter replacing(Expression part, Expression replacement) {
    done.put(part, replacement);
    return this;
  }

  public Expression apply(Expression expression) {
    Expression result = expression.isConstant() ? expression : done.get(expression);
    if (result == null) {
      Expression[] operands = expression.operands().toArray(new Expression[0]);
      for (int i = 0; i < operands.length; i++) {
        operands[i] = apply(operands[i]);
      }
      result = rule.rewrite(expression.operation(), operands);
      done.put(expression, result);
    }
    return result;
  }
}
