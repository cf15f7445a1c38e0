package dev.quartet.numerics.internal.symbolic;

import java.util.List;

/** Has its operand's value and no derivative. */
public enum Frozen implements Computable {
  VALUE;

  @Override
  public void evaluate(double[][] operands, double[] result) {
    System.arraycopy(operands[0], 0, result, 0, result.length);
  }

  @Override
  public Expression differential(Expression node, List<Expression> changes) {
    return Expression.ZERO;
  }
}
