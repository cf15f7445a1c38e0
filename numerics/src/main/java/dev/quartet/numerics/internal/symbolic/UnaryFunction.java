package dev.quartet.numerics.internal.symbolic;

import java.util.List;

/** A function of one number. */
public interface UnaryFunction extends Computable {
  double apply(double x);

  /** The derivative at an argument. */
  Expression slope(Expression x);

  @Override
  default void evaluate(double[][] operands, double[] result) {
    double[] x = operands[0];
    for (int i = 0; i < result.length; i++) {
      result[i] = apply(x[i]);
    }
  }

  @Override
  default Expression differential(Expression node, List<Expression> changes) {
    return slope(node.operand(0)).times(changes.get(0));
  }
}
