package dev.quartet.numerics.internal.symbolic;

import java.util.List;

/** An operation that returns its operand's value, but whose derivative is zero (stop-gradient). */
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
