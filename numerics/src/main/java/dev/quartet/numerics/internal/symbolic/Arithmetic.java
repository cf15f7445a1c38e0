package dev.quartet.numerics.internal.symbolic;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The elementary operations of expressions, with their simplification and differentiation rules.
 */
public enum Arithmetic implements Computable {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  SQRT,
  ABS,
  LOG,
  MIN,
  MAX,
  LESS,
  LESS_OR_EQUAL,
  EQUAL,
  SELECT;

  private static final int LARGEST_EXPANDED_POWER = 8;

  @Override
  public Expression of(Expression... operands) {
    Expression a = operands[0];
    Expression b = operands[Math.min(1, operands.length - 1)];
    Expression simpler =
        switch (this) {
          case ADD -> a.is(0) ? b : b.is(0) ? a : null;
          case SUBTRACT -> b.is(0) ? a : a.is(0) ? b.negated() : null;
          case MULTIPLY -> simplerProduct(a, b);
          case DIVIDE -> b.is(1) || (a.is(0) && !b.is(0)) ? a : null;
          case POWER -> b.isConstant() && !a.isConstant() ? simplerPower(a, b.value()) : null;
          case SELECT -> a.is(0) ? operands[2] : a.isConstant() || b.equals(operands[2]) ? b : null;
          default -> null;
        };
    return simpler == null ? Expression.folded(this, operands) : simpler;
  }

  private static @Nullable Expression simplerProduct(Expression a, Expression b) {
    if (b.isConstant()) {
      return a.isConstant() ? null : b.times(a);
    }
    if (a.isConstant() && b.operation() == MULTIPLY && b.operand(0).isConstant()) {
      return b.operand(1).times(a.value() * b.operand(0).value());
    }
    return a.is(0) ? a : a.is(1) ? b : null;
  }

  private static @Nullable Expression simplerPower(Expression base, double exponent) {
    if (exponent == 0.5) {
      return base.sqrt();
    }
    if (exponent != Math.rint(exponent) || Math.abs(exponent) > LARGEST_EXPANDED_POWER) {
      return null;
    }
    Expression product = ONE;
    for (int i = 0; i < Math.abs(exponent); i++) {
      product = product.times(base);
    }
    return exponent < 0 ? ONE.over(product) : product;
  }

  @Override
  public Expression differential(Expression node, List<Expression> changes) {
    Expression a = node.operand(0);
    Expression da = changes.get(0);
    Expression b = node.operand(Math.min(1, changes.size() - 1));
    Expression db = changes.get(Math.min(1, changes.size() - 1));
    return switch (this) {
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> a.equals(b) ? a.times(2).times(da) : da.times(b).plus(a.times(db));
      case DIVIDE -> da.minus(node.times(db)).times(ONE.over(b));
      case POWER ->
          flatAtZero(a, b.times(a.pow(b.minus(ONE))))
              .times(da)
              .plus(flatAtZero(a, node.times(LOG.of(a))).times(db));
      case SQRT -> flatAtZero(a, constant(0.5).over(node)).times(da);
      case ABS -> ZERO.lessThan(a).minus(a.lessThan(ZERO)).times(da);
      case LOG -> da.over(a);
      case MIN -> select(b.lessThan(a), db, da);
      case MAX -> select(a.lessThan(b), db, da);
      case LESS, LESS_OR_EQUAL, EQUAL -> ZERO;
      case SELECT -> select(a, db, changes.get(2));
    };
  }

  /**
   * Sets a slope to 0 where the base is 0. Roots are infinitely steep there, and a speed or a
   * difference often starts at 0.
   */
  private static Expression flatAtZero(Expression base, Expression slope) {
    return select(base, slope, ZERO);
  }

  @Override
  public void evaluate(double[][] operands, double[] result) {
    double[] a = operands[0];
    double[] b = operands[Math.min(1, operands.length - 1)];
    // A program has faster loops for sums and products. The next most frequent have their own here.
    switch (this) {
      case DIVIDE -> divide(a, b, result);
      case SQRT -> root(a, result);
      case SELECT -> choose(a, b, operands[2], result);
      default -> applyEach(a, b, result);
    }
  }

  private void applyEach(double[] a, double[] b, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] =
          switch (this) {
            case ADD -> a[i] + b[i];
            case SUBTRACT -> a[i] - b[i];
            case MULTIPLY -> a[i] * b[i];
            case POWER -> Math.pow(a[i], b[i]);
            case ABS -> Math.abs(a[i]);
            case LOG -> Math.log(a[i]);
            case MIN -> Math.min(a[i], b[i]);
            case MAX -> Math.max(a[i], b[i]);
            case LESS -> a[i] < b[i] ? 1 : 0;
            case LESS_OR_EQUAL -> a[i] <= b[i] ? 1 : 0;
            case EQUAL -> a[i] == b[i] ? 1 : 0;
            default -> throw new AssertionError(this);
          };
    }
  }

  private static void divide(double[] a, double[] b, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] / b[i];
    }
  }

  private static void root(double[] a, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = Math.sqrt(a[i]);
    }
  }

  private static void choose(double[] condition, double[] a, double[] b, double[] result) {
    for (int i = 0; i < result.length; i++) {
      result[i] = condition[i] != 0 ? a[i] : b[i];
    }
  }
}
