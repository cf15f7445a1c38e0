package dev.quartet.fem.internal.form;

import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Averageable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;

/** Lowered expressions within a time step, over which the fields and the time change linearly. */
final class TimeStep {
  private TimeStep() {}

  /** The quantity at a fraction of the way through the step. */
  static Expression during(double share, Expression quantity) {
    return quantity.substitute(
        symbol ->
            before(symbol)
                .map(before -> before.plus(symbol.of().minus(before).times(share)))
                .orElse(symbol.of()));
  }

  private static Optional<Expression> before(Symbol symbol) {
    if (symbol instanceof FieldValue value && value.role() == FieldValue.Role.CURRENT) {
      return Optional.of(value.as(FieldValue.Role.PREVIOUS).of());
    } else if (symbol instanceof StoredVariable named && named.per() == Stored.Per.GAUSS_POINT) {
      return Optional.of(named.before().of());
    }
    return symbol.equals(Scalar.TIME) ? Optional.of(Scalar.PREVIOUS_TIME.of()) : Optional.empty();
  }

  /**
   * The mean over the step. A table's mean is exact, so that a long step does not miss a peak in
   * it.
   */
  static Expression mean(Expression quantity) {
    if (quantity.find(Averageable.class).isEmpty() || isSteady(quantity)) {
      return byGauss(quantity);
    }
    Operation operation = quantity.operation();
    Expression a = quantity.operand(0);
    if (operation instanceof Averageable table) {
      return table.meanBetween(during(0, a), a);
    } else if (operation == Arithmetic.ADD || operation == Arithmetic.SUBTRACT) {
      return operation.of(mean(a), mean(quantity.operand(1)));
    } else if (operation == Arithmetic.MULTIPLY || operation == Arithmetic.DIVIDE) {
      Expression b =
          operation == Arithmetic.DIVIDE
              ? Expression.ONE.over(quantity.operand(1))
              : quantity.operand(1);
      Expression covariance =
          isSteady(a) || isSteady(b)
              ? Expression.ZERO
              : byGauss(quantity).minus(byGauss(a).times(byGauss(b)));
      return mean(a).times(operation == Arithmetic.DIVIDE ? byGauss(b) : mean(b)).plus(covariance);
    }
    return byGauss(quantity);
  }

  private static boolean isSteady(Expression quantity) {
    return quantity.symbols(Symbol.class).stream().allMatch(symbol -> before(symbol).isEmpty());
  }

  private static Expression byGauss(Expression quantity) {
    Quadrature rule = Quadrature.of(Shape.LINE, 5);
    return isSteady(quantity)
        ? quantity
        : Vec.of(
                rule.size(),
                q -> during((1 + rule.point(q)[0]) / 2, quantity).times(rule.weight(q) / 2))
            .sum();
  }
}
