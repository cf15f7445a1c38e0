package dev.quartet.numerics.internal.symbolic;

/**
 * What a node of an expression does with its operands. Implementations are values: equal operations
 * on the same operands are one node. An operation that is not {@link Computable} is notation, such
 * as a gradient, that must be rewritten before the expression is differentiated or evaluated.
 */
public interface Operation {
  /** This operation on some operands, simplified where that is obvious. */
  default Expression of(Expression... operands) {
    return Expression.node(this, operands);
  }
}
