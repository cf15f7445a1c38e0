package dev.quartet.model.internal.value;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;

/** A power of the positive part of its argument. */
record FractionalPower(double exponent) implements UnaryFunction {
  /**
   * Below this argument the slope is kept constant. A root has infinite slope at 0, and one
   * integration point would make the Jacobian numerically singular. The value stays exact.
   */
  private static final double STEEPEST_AT = 1e-20;

  @Override
  public double apply(double x) {
    return exponent == 0.5 ? Math.sqrt(Math.max(x, 0)) : Math.pow(Math.max(x, 0), exponent);
  }

  @Override
  public Expression slope(Expression x) {
    Expression base = exponent < 1 ? Arithmetic.MAX.of(x, constant(STEEPEST_AT)) : x;
    return select(ZERO.lessThan(x), base.pow(constant(exponent - 1)).times(exponent), ZERO);
  }
}
