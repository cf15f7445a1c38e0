package dev.quartet.numerics.internal.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Extracts the largest subexpressions that contain only certain symbols, so that they can be
 * evaluated outside a loop.
 */
public final class Hoisting {
  /** Stands for one of the parts. */
  public record Part(Expression formula) implements Symbol {}

  private final Degree inOthers;

  private final Map<Expression, Expression> done = new HashMap<>();
  private final List<Expression> parts = new ArrayList<>();

  public Hoisting(Predicate<Symbol> allowed) {
    inOthers = new Degree(allowed.negate());
  }

  public List<Expression> parts() {
    return List.copyOf(parts);
  }

  /** Returns the formula with each extracted subexpression replaced by a {@link Part}. */
  public Expression apply(Expression formula) {
    Expression left = done.get(formula);
    if (left == null) {
      left = rewrite(formula);
      done.put(formula, left);
    }
    return left;
  }

  private Expression rewrite(Expression node) {
    if (!node.isConstant() && inOthers.of(node) == 0) {
      parts.add(node);
      return new Part(node).of();
    } else if (node.depth() == 1) {
      return node;
    }
    Expression[] operands = new Expression[node.operands().size()];
    Arrays.setAll(operands, i -> apply(node.operand(i)));
    return Expression.node(node.operation(), operands);
  }
}
