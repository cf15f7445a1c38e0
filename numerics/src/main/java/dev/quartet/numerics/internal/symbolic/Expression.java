package dev.quartet.numerics.internal.symbolic;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An immutable symbolic expression. Equal expressions are one object (hash consing), so a common
 * subexpression is differentiated and evaluated once. True is 1 and false is 0.
 */
public final class Expression {
  private static final Map<Expression, WeakReference<Expression>> INTERNED = new WeakHashMap<>();

  public static final Expression ZERO = constant(0);
  public static final Expression ONE = constant(1);

  private record Constant(double value) implements Operation {}

  private final Operation operation;
  private final Expression[] operands;
  private final int hash;
  private final int depth;

  private Expression(Operation operation, Expression[] operands) {
    this.operation = operation;
    this.operands = operands;
    int mixed = operation.hashCode();
    int deepest = 0;
    for (Expression operand : operands) {
      mixed = Integer.rotateLeft(mixed, 7) * 0x9e3779b1 + operand.hash;
      deepest = Math.max(deepest, operand.depth);
    }
    hash = mixed;
    depth = deepest + 1;
  }

  static Expression node(Operation operation, Expression... operands) {
    Expression fresh = new Expression(operation, operands);
    synchronized (INTERNED) {
      WeakReference<Expression> reference = INTERNED.get(fresh);
      Expression known = reference == null ? null : reference.get();
      if (known != null) {
        return known;
      }
      INTERNED.put(fresh, new WeakReference<>(fresh));
      return fresh;
    }
  }

  /** The node, or its value if all operands are constant. */
  static Expression folded(Computable operation, Expression... operands) {
    for (Expression operand : operands) {
      if (!operand.isConstant()) {
        return node(operation, operands);
      }
    }
    double[][] values = new double[operands.length][];
    for (int i = 0; i < values.length; i++) {
      values[i] = new double[] {operands[i].value()};
    }
    double[] result = new double[1];
    operation.evaluate(values, result);
    return constant(result[0]);
  }

  public static Expression constant(double value) {
    return node(new Constant(value + 0.0)); // Adding zero turns -0 into 0.
  }

  /**
   * {@code then} where the condition is not 0, and {@code otherwise} elsewhere. The unused branch
   * may be undefined.
   */
  public static Expression select(Expression condition, Expression then, Expression otherwise) {
    return Arithmetic.SELECT.of(condition, then, otherwise);
  }

  public Operation operation() {
    return operation;
  }

  public List<Expression> operands() {
    return List.of(operands);
  }

  public Expression operand(int index) {
    return operands[index];
  }

  public int depth() {
    return depth;
  }

  public boolean isConstant() {
    return operation instanceof Constant;
  }

  public boolean is(double value) {
    return operation instanceof Constant constant && constant.value == value;
  }

  /** The value of a constant. */
  public double value() {
    return ((Constant) operation).value;
  }

  public Expression plus(Expression other) {
    return Arithmetic.ADD.of(this, other);
  }

  public Expression minus(Expression other) {
    return Arithmetic.SUBTRACT.of(this, other);
  }

  public Expression times(Expression other) {
    return Arithmetic.MULTIPLY.of(this, other);
  }

  public Expression times(double factor) {
    return constant(factor).times(this);
  }

  public Expression over(Expression other) {
    return Arithmetic.DIVIDE.of(this, other);
  }

  public Expression negated() {
    return times(-1);
  }

  public Expression squared() {
    return times(this);
  }

  public Expression sqrt() {
    return Arithmetic.SQRT.of(this);
  }

  public Expression abs() {
    return Arithmetic.ABS.of(this);
  }

  public Expression pow(Expression exponent) {
    return Arithmetic.POWER.of(this, exponent);
  }

  public Expression lessThan(Expression other) {
    return Arithmetic.LESS.of(this, other);
  }

  public Expression derivative(Symbol variable) {
    return Differentiator.by(variable).apply(this);
  }

  /** This with each symbol replaced by what the function gives for it. */
  public Expression substitute(Function<Symbol, Expression> replacement) {
    return Rewriter.ofSymbols(replacement).apply(this);
  }

  /** The distinct nodes whose operation is of some type, operands first. */
  public List<Expression> find(Class<? extends Operation> type) {
    List<Expression> found = inEvaluationOrder(List.of(this));
    found.removeIf(node -> !type.isInstance(node.operation));
    return found;
  }

  /** The distinct symbols of some type, in a fixed order. */
  public <S extends Symbol> List<S> symbols(Class<S> type) {
    List<S> symbols = new ArrayList<>();
    for (Expression node : find(type)) {
      symbols.add(type.cast(node.operation));
    }
    return symbols;
  }

  /** The distinct nodes of some expressions, each after its operands. */
  static List<Expression> inEvaluationOrder(List<Expression> roots) {
    List<Expression> order = new ArrayList<>();
    Set<Expression> seen = new HashSet<>();
    for (Expression root : roots) {
      root.collect(seen, order);
    }
    return order;
  }

  private void collect(Set<Expression> seen, List<Expression> order) {
    if (seen.add(this)) {
      for (Expression operand : operands) {
        operand.collect(seen, order);
      }
      order.add(this);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Expression that
            && hash == that.hash
            && operation.equals(that.operation)
            && Arrays.equals(operands, that.operands));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return isConstant()
        ? String.valueOf(value())
        : operation + (operands.length == 0 ? "" : Arrays.toString(operands));
  }
}
