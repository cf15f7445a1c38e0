package dev.quartet.numerics.internal.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** A vector of expressions. */
public record Vec(List<Expression> components) {
  public Vec {
    components = List.copyOf(components);
  }

  public static Vec of(int size, IntFunction<Expression> component) {
    List<Expression> components = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      components.add(component.apply(i));
    }
    return new Vec(components);
  }

  public static Vec zero(int size) {
    return of(size, i -> Expression.ZERO);
  }

  public int size() {
    return components.size();
  }

  public Expression get(int index) {
    return components.get(index);
  }

  public boolean isZero() {
    return components.stream().allMatch(component -> component.is(0));
  }

  public Vec map(UnaryOperator<Expression> function) {
    return of(size(), i -> function.apply(get(i)));
  }

  public Vec plus(Vec other) {
    return of(size(), i -> get(i).plus(other.get(i)));
  }

  public Vec minus(Vec other) {
    return of(size(), i -> get(i).minus(other.get(i)));
  }

  public Vec times(Expression factor) {
    return map(factor::times);
  }

  public Expression sum() {
    return components.stream().reduce(Expression.ZERO, Expression::plus);
  }

  public Expression dot(Vec other) {
    return of(size(), i -> get(i).times(other.get(i))).sum();
  }

  /** The cross product of two vectors in three dimensions. */
  public Vec cross(Vec other) {
    return of(
        3,
        i ->
            get((i + 1) % 3)
                .times(other.get((i + 2) % 3))
                .minus(get((i + 2) % 3).times(other.get((i + 1) % 3))));
  }

  public Expression length() {
    return dot(this).sqrt();
  }
}
