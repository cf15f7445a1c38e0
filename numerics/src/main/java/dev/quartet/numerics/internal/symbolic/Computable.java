package dev.quartet.numerics.internal.symbolic;

import java.util.List;

/** An operation that can be evaluated and differentiated. */
public interface Computable extends Operation {
  /** Fills the result from operands of its own length. The result may be one of the operands. */
  void evaluate(double[][] operands, double[] result);

  /** The change of a node of this operation, given the changes of its operands. */
  Expression differential(Expression node, List<Expression> changes);

  @Override
  default Expression of(Expression... operands) {
    return Expression.folded(this, operands);
  }
}
