package dev.quartet.fem.internal.form;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;

/**
 * Vector calculus for writing weak forms. In axisymmetry x is the radius, and tensors have a third
 * row and column for the hoop direction.
 */
public record Calculus(int dimension, boolean axisymmetric) {
  public Vec position() {
    return Vec.of(dimension, axis -> new Notation.Position(axis).of());
  }

  /** The outward unit normal, on faces. */
  public Vec normal() {
    return Vec.of(dimension, axis -> new Notation.Normal(axis).of());
  }

  /** The tensor G for which sqrt(u G u) is 2 |u| over the node spacing along u. */
  public Tensor metric() {
    return Tensor.of(
        dimension, dimension, (i, j) -> new Notation.Metric(Math.min(i, j), Math.max(i, j)).of());
  }

  public Tensor identity() {
    return Tensor.identity(tensorOrder());
  }

  public Vec grad(Expression scalar) {
    return Vec.of(dimension, axis -> new Notation.Partial(axis).of(scalar));
  }

  /** Row i is the gradient of component i. */
  public Tensor grad(Vec vector) {
    return Tensor.of(
        tensorOrder(),
        tensorOrder(),
        (i, j) -> {
          if (i < dimension && j < dimension) {
            return grad(vector.get(i)).get(j);
          }
          Expression radius = position().get(0);
          return i == j
              ? select(radius, vector.get(0).over(radius), grad(vector.get(0)).get(0))
              : ZERO;
        });
  }

  public Expression div(Vec vector) {
    return grad(vector).trace();
  }

  /** The divergence of a symmetric tensor, such as a stress. */
  public Vec div(Tensor tensor) {
    return Vec.of(
        dimension,
        i -> {
          Expression flat = Vec.of(dimension, j -> grad(tensor.get(i, j)).get(j)).sum();
          return axisymmetric
              ? flat.plus(
                  tensor.get(i, 0).minus(i == 0 ? tensor.get(2, 2) : ZERO).over(position().get(0)))
              : flat;
        });
  }

  /** In two dimensions it has one component, normal to the plane. */
  public Vec curl(Vec vector) {
    Tensor gradient = grad(vector);
    return Vec.of(
        dimension == 3 ? 3 : 1,
        axis -> {
          int first = dimension == 3 ? (axis + 1) % 3 : 0;
          int second = dimension == 3 ? (axis + 2) % 3 : 1;
          return gradient.get(second, first).minus(gradient.get(first, second));
        });
  }

  /** The symmetric part of the gradient: the rate of deformation, or the strain. */
  public Tensor symmetricGrad(Vec vector) {
    return grad(vector).symmetricPart();
  }

  /** The ratio of undisplaced to current volume, 1/J, by which a density is multiplied. */
  public static Expression compression() {
    return new Notation.Compression().of();
  }

  /** 1 in the elements of a type, and 0 in the others. */
  public static Expression isType(ElementType type) {
    return new Notation.IsType(type).of();
  }

  /** The direction of one of the element's reference axes, as a unit vector constant within it. */
  public Vec elementAxis(int referenceAxis) {
    Vec tangent = Vec.of(dimension, axis -> new Notation.MeanTangent(referenceAxis, axis).of());
    return tangent.times(Expression.ONE.over(tangent.length()));
  }

  /**
   * A weighted mean over the element that the point lies in or on. The value has no test function,
   * and any mean within it must depend on no unknown.
   */
  public static Expression elementMean(Expression value, Expression weight) {
    return new Notation.ElementMean().of(value, weight);
  }

  /** The time derivative of an unknown. */
  public static Expression rate(Component unknown) {
    return rateOfChange(unknown.name(), unknown.value().minus(previous(unknown.value())));
  }

  /** The time derivative of a quantity that is known by its name and its change in a step. */
  public static Expression rateOfChange(String name, Expression change) {
    return new Notation.Rate(name).of(change);
  }

  public static Expression previous(Expression quantity) {
    return new Notation.Previous().of(quantity);
  }

  /** 1 if no time passes in the step, as in a steady solve; otherwise 0. */
  public static Expression isSteady() {
    return Scalar.DURATION.of().lessThan(Expression.constant(Double.MIN_VALUE));
  }

  /**
   * A quantity, with the value of a component at the start of the step replaced by {@code before}.
   */
  public static Expression withPreviousValue(
      Component component, Expression before, Expression quantity) {
    return before.equals(previous(component.value()))
        ? quantity
        : new Notation.WithPreviousValue(component).of(quantity, before);
  }

  /** A quantity's mean over the step, with the fields and the time changing linearly. */
  public static Expression meanOverStep(Expression quantity) {
    return new Notation.Mean().of(quantity);
  }

  /** The values under a time derivative in a form. */
  public static List<FieldValue> differentiatedInTime(Expression form) {
    return form.find(Notation.Rate.class).stream()
        .flatMap(rate -> rate.symbols(FieldValue.class).stream())
        .toList();
  }

  private int tensorOrder() {
    return axisymmetric ? 3 : dimension;
  }
}
