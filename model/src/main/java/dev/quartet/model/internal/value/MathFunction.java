package dev.quartet.model.internal.value;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;
import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;

/** The functions of one argument that expressions may call, each with its derivative. */
public enum MathFunction implements UnaryFunction {
  EXP,
  LOG10,
  CBRT,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  SINH,
  COSH,
  TANH,
  ASINH,
  ACOSH,
  ATANH,
  ERF,
  ERFC,
  FLOOR,
  CEIL,
  ROUND,
  SIGN;

  @Override
  public double apply(double x) {
    return switch (this) {
      case EXP -> Math.exp(x);
      case LOG10 -> Math.log10(x);
      case CBRT -> Math.cbrt(x);
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
      case TAN -> Math.tan(x);
      case ASIN -> Math.asin(x);
      case ACOS -> Math.acos(x);
      case ATAN -> Math.atan(x);
      case SINH -> Math.sinh(x);
      case COSH -> Math.cosh(x);
      case TANH -> Math.tanh(x);
      case ASINH -> FastMath.asinh(x);
      case ACOSH -> FastMath.acosh(x);
      case ATANH -> FastMath.atanh(x);
      case ERF -> Erf.erf(x);
      case ERFC -> Erf.erfc(x);
      case FLOOR -> Math.floor(x);
      case CEIL -> Math.ceil(x);
      case ROUND -> Math.copySign(Math.floor(Math.abs(x) + 0.5), x);
      case SIGN -> Math.signum(x);
    };
  }

  @Override
  public Expression slope(Expression x) {
    return switch (this) {
      case EXP -> of(x);
      case LOG10 -> constant(1 / Math.log(10)).over(x);
      case CBRT -> select(x, of(x).over(x.times(3)), ZERO);
      case SIN -> COS.of(x);
      case COS -> SIN.of(x).negated();
      case TAN -> ONE.plus(of(x).squared());
      case ASIN -> ONE.over(ONE.minus(x.squared()).sqrt());
      case ACOS -> ASIN.slope(x).negated();
      case ATAN -> ONE.over(ONE.plus(x.squared()));
      case SINH -> COSH.of(x);
      case COSH -> SINH.of(x);
      case TANH -> ONE.minus(of(x).squared());
      case ASINH -> ONE.over(x.squared().plus(ONE).sqrt());
      case ACOSH -> ONE.over(x.squared().minus(ONE).sqrt());
      case ATANH -> ONE.over(ONE.minus(x.squared()));
      case ERF -> EXP.of(x.squared().negated()).times(2 / Math.sqrt(Math.PI));
      case ERFC -> ERF.slope(x).negated();
      case FLOOR, CEIL, ROUND, SIGN -> ZERO;
    };
  }
}
