package dev.quartet.model.internal.value;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Defines roots, fractional powers and logarithms of a field at 0 and just below, where iterates
 * and discrete solutions may lie. The argument is taken as 0 there, and a {@link Checked} refuses a
 * solution in which it is clearly negative.
 */
public final class Roots {
  private static final Limit OF_ROOT =
      new Limit(0, Double.POSITIVE_INFINITY, false, Roots::complaint);
  private static final Limit OF_LOGARITHM = Limit.positive(Roots::complaint);

  /** Below this c log(c) is taken as 0, since the derivative of 1/c could overflow. */
  private static final Expression TINY = constant(1e-100);

  private static final Set<String> INDEPENDENT = Set.of("x", "y", "z", "t");

  private final Place place;

  /** By a part and the condition under which it is used. */
  private final Map<List<Expression>, Expression> done = new HashMap<>();

  private Roots(Place place) {
    this.place = place;
  }

  /** Whether a check is on the argument of a root or a logarithm. */
  public static boolean limits(Checked check) {
    return check.limit().equals(OF_ROOT) || check.limit().equals(OF_LOGARITHM);
  }

  private static String complaint(double value) {
    return "is undefined, since it takes a root, a fractional power or a logarithm of "
        + Numbers.brief(value)
        + "; write max(..., 0) if that is meant, or refine the mesh and the steps if it is an"
        + " undershoot";
  }

  static Expression extended(Expression value, Place place) {
    return new Roots(place).rewrite(value, ONE);
  }

  private Expression rewrite(Expression node, Expression used) {
    if (node.depth() == 1) {
      return node;
    }
    List<Expression> key = List.of(node, used);
    Expression result = done.get(key);
    if (result == null) {
      result = extend(node, used);
      done.put(key, result);
    }
    return result;
  }

  private Expression extend(Expression node, Expression used) {
    Operation operation = node.operation();
    if (operation == Arithmetic.SELECT) {
      Expression condition = rewrite(node.operand(0), used);
      return select(
          condition,
          rewrite(node.operand(1), select(condition, used, ZERO)),
          rewrite(node.operand(2), select(condition, ZERO, used)));
    }
    for (int i = 0; i < 2 && operation == Arithmetic.MULTIPLY; i++) {
      if (isLogarithm(node.operand(i).operation()) && vanishesWith(node, i)) {
        return timesLogarithm(node.operand(1 - i), node.operand(i), used);
      }
    }
    Expression[] operands =
        node.operands().stream().map(each -> rewrite(each, used)).toArray(Expression[]::new);
    if (isRoot(node) && mayBeNegative(operands[0])) {
      return power(node).of(checked(OF_ROOT, operands[0], used));
    } else if (isRoot(node)
        && operands[0].operation() == Arithmetic.MAX
        && !fieldsIn(node).isEmpty()) {
      return power(node).of(operands[0]);
    } else if (isLogarithm(operation) && mayBeNegative(operands[0])) {
      operands[0] =
          Arithmetic.MAX.of(checked(OF_LOGARITHM, operands[0], used), constant(Double.MIN_NORMAL));
    }
    return operation.of(operands);
  }

  /** As in c log(c) or c log(K/c), which tend to 0 with c. */
  private Expression timesLogarithm(Expression factor, Expression logarithm, Expression used) {
    Expression field = fieldsIn(logarithm).get(0).of();
    return select(
        TINY.lessThan(checked(OF_ROOT, field, used)), rewrite(factor, used).times(logarithm), ZERO);
  }

  /** Whether a product's logarithm is of a multiple of c or 1/c, and its other factor has a c. */
  private static boolean vanishesWith(Expression product, int logarithm) {
    List<Variable> fields = fieldsIn(product.operand(logarithm));
    if (fields.size() != 1) {
      return false;
    }
    Variable field = fields.get(0);
    Expression argument = product.operand(logarithm).operand(0);
    return at(product.operand(1 - logarithm), field, ZERO).is(0)
        && isPositiveConstant(at(argument, field, ONE))
        && (at(argument, field, ZERO).is(0)
            || at(argument, field, ZERO).is(Double.POSITIVE_INFINITY));
  }

  private static boolean isPositiveConstant(Expression value) {
    return value.isConstant() && value.value() > 0;
  }

  private static Expression at(Expression value, Variable field, Expression replacement) {
    return value.substitute(
        symbol ->
            symbol instanceof Variable variable && variable.name().equals(field.name())
                ? replacement
                : symbol.of());
  }

  /** The limit holds only where the argument is used: a case may guard it with a condition. */
  private Expression checked(Limit limit, Expression argument, Expression used) {
    return new Checked(limit, place).of(select(used, argument, limit.allows(0) ? ZERO : TINY));
  }

  private static FractionalPower power(Expression root) {
    return new FractionalPower(root.operation() == Arithmetic.SQRT ? 0.5 : root.operand(1).value());
  }

  private static boolean isRoot(Expression node) {
    return node.operation() == Arithmetic.SQRT
        || (node.operation() == Arithmetic.POWER
            && node.operand(1).isConstant()
            && node.operand(1).value() != Math.rint(node.operand(1).value()));
  }

  private static boolean isLogarithm(Operation operation) {
    return operation == Arithmetic.LOG || operation == MathFunction.LOG10;
  }

  private static boolean mayBeNegative(Expression value) {
    return !fieldsIn(value).isEmpty() && !isNeverNegative(value);
  }

  private static boolean isNeverNegative(Expression value) {
    Operation operation = value.operation();
    if (value.isConstant()) {
      return value.value() >= 0;
    } else if (operation == Arithmetic.MAX) {
      return value.operands().stream().anyMatch(Roots::isNeverNegative);
    } else if (operation == Arithmetic.MULTIPLY && value.operand(0).equals(value.operand(1))) {
      return true;
    } else if (operation == Arithmetic.ADD
        || operation == Arithmetic.MULTIPLY
        || operation == Arithmetic.DIVIDE) {
      return value.operands().stream().allMatch(Roots::isNeverNegative);
    }
    return operation == Arithmetic.ABS
        || operation == Arithmetic.SQRT
        || operation instanceof FractionalPower
        || operation == MathFunction.EXP;
  }

  private static List<Variable> fieldsIn(Expression value) {
    return value.symbols(Variable.class).stream()
        .filter(variable -> !INDEPENDENT.contains(variable.name()))
        .toList();
  }
}
