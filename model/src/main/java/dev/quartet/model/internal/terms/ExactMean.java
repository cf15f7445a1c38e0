package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.form.Annotation;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.PiecewiseQuadratic;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Averageable;
import dev.quartet.numerics.internal.symbolic.Degree;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Averages a capacity exactly over the change of its field in a step, so that no step passes over a
 * peak in it. Gauss quadrature would be exact only for a polynomial or a table.
 */
public final class ExactMean {
  /** The three Gauss points of {@link Calculus#meanOverStep} are exact up to this degree. */
  private static final int GAUSS_DEGREE = 5;

  private enum Argument implements Symbol {
    X
  }

  /**
   * Has the value of its first operand. The second is kept so that its limits are still checked.
   */
  private enum Replacing implements Annotation {
    ORIGINAL
  }

  private final Equations equations;
  private final Variable variable;
  private final Degree degree;
  private final Map<Expression, PiecewiseQuadratic> fitted = new HashMap<>();

  /** {@code variable} is what expressions call the field. */
  public ExactMean(Equations equations, String variable) {
    this.equations = equations;
    this.variable = new Variable(variable, equations.context().place());
    degree = new Degree(this.variable::equals);
  }

  /** The mean over a time step, with the field changing linearly. */
  public Expression overStep(Expression capacity) {
    return Calculus.meanOverStep(
        equations.context().analysis().hasTransientStage()
            ? equations.variables().byRegion(region -> averageable(in(region, capacity)))
            : capacity);
  }

  /** The integral of a capacity in a region, if that depends on the field and on nothing else. */
  public Optional<PiecewiseQuadratic.Antiderivative> antiderivative(
      Expression capacity, int region) {
    return function(in(region, capacity)).map(PiecewiseQuadratic::antiderivative);
  }

  /** A value as a function of the field, if it depends on nothing else. */
  public Optional<PiecewiseQuadratic> function(Expression value) {
    Expression named =
        value.substitute(
            symbol ->
                symbol instanceof Variable other && other.name().equals(variable.name())
                    ? variable.of()
                    : symbol.of());
    return named.find(ByRegion.class).isEmpty()
        ? asFunctionOf(variable.of(), plain(named))
        : Optional.empty();
  }

  /** The value in one region, with one symbol for the field wherever the case names it. */
  private Expression in(int region, Expression value) {
    Label label = equations.domain().mesh().regions().get(region);
    return new Rewriter(
            (operation, operands) -> {
              if (operation instanceof ByRegion choice) {
                return choice.choose(label, operands);
              }
              return operation instanceof Variable other && other.name().equals(variable.name())
                  ? variable.of()
                  : operation.of(operands);
            })
        .apply(value);
  }

  /** Replaces each part whose mean the Gauss points would get wrong. */
  private Expression averageable(Expression value) {
    Operation operation = value.operation();
    Expression plain = plain(value);
    if (degree.of(plain) <= GAUSS_DEGREE
        || (operation instanceof Averageable && degree.of(plain(value.operand(0))) == 1)) {
      return value;
    }
    boolean product = operation == Arithmetic.MULTIPLY || operation == Arithmetic.DIVIDE;
    boolean linear =
        operation instanceof Annotation
            || operation == Arithmetic.ADD
            || operation == Arithmetic.SUBTRACT
            || (product && degree.of(plain(value.operand(1))) == 0)
            || (operation == Arithmetic.MULTIPLY && degree.of(plain(value.operand(0))) == 0);
    if (!linear) {
      // The argument may contain other variables, as in T - melting_point(c).
      for (Expression argument : plain.find(Operation.class)) {
        Optional<PiecewiseQuadratic> function =
            degree.of(argument) == 1 ? asFunctionOf(argument, plain) : Optional.empty();
        if (function.isPresent()) {
          return Replacing.ORIGINAL.of(function.get().of(argument), value);
        }
      }
    }
    if (linear || product) {
      return operation.of(
          value.operands().stream().map(this::averageable).toArray(Expression[]::new));
    }
    warnOfJump(plain);
    return value;
  }

  private void warnOfJump(Expression value) {
    if (value.find(Arithmetic.class).stream()
        .anyMatch(
            node ->
                (node.operation() == Arithmetic.LESS
                        || node.operation() == Arithmetic.LESS_OR_EQUAL)
                    && degree.of(node) > 0)) {
      equations
          .input()
          .warn(
              variable.place(),
              "a capacity jumps with "
                  + variable.name()
                  + " at values that depend on other variables, so a time step may pass over part"
                  + " of it; write it as a function of one difference, such as "
                  + variable.name()
                  + " - x, or limit the steps with solve.time.max_change");
    }
  }

  private Optional<PiecewiseQuadratic> asFunctionOf(Expression argument, Expression value) {
    Expression function =
        new Rewriter((operation, operands) -> operation.of(operands))
            .replacing(argument, Argument.X.of())
            .apply(value);
    return Optional.of(function)
        .filter(each -> each.symbols(Symbol.class).equals(List.of(Argument.X)))
        .map(each -> fitted.computeIfAbsent(each, PiecewiseQuadratic::new));
  }

  private static Expression plain(Expression value) {
    return new Rewriter(
            (operation, operands) ->
                operation instanceof Annotation ? operands[0] : operation.of(operands))
        .apply(value);
  }
}
