package dev.quartet.fem.internal.form;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.space.CurvatureCorrection;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.symbolic.Differentiator;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lowers a form, as a form compiler does: rewrites its {@link Notation} in terms of reference
 * derivatives on one type of element. The geometry becomes part of the expression, so its
 * derivatives are included in the Jacobian.
 */
public final class Lowering {
  private final ElementType type;
  private final int face;
  private final boolean axisymmetric;
  private final Vec undisplaced;
  private final Vec position;
  private final List<Differentiator> alongAxes = new ArrayList<>();
  private final Rewriter rewriter = new Rewriter(this::lower);
  private @Nullable Tensor inverseJacobian;

  /**
   * Prepares for one type of element.
   *
   * @param face the face that the points lie on, or -1
   * @param displacement of the nodes, in terms of fields
   */
  public Lowering(Calculus calculus, ElementType type, int face, Vec displacement) {
    this.type = type;
    this.face = face;
    axisymmetric = calculus.axisymmetric();
    undisplaced = Vec.of(calculus.dimension(), axis -> new NodeCoordinate(axis, Basis.VALUE).of());
    position = undisplaced.plus(displacement);
    for (int k = 0; k < type.dimension(); k++) {
      int axis = k;
      alongAxes.add(new Differentiator(symbol -> referenceDerivative(symbol, axis)));
    }
  }

  public Expression apply(Expression form) {
    return rewriter.apply(form);
  }

  /**
   * The volume, or the area on a face, per unit of the reference cell's, given a thin element's
   * section.
   */
  public Expression measure(Expression section) {
    if (face >= ElementType.FRONT) {
      return face >= ElementType.FIRST_NODE ? ONE : volume(position);
    }
    Expression volume = volume(position).times(apply(section));
    return face < 0 ? volume : volume.times(faceDirection().length());
  }

  private Expression lower(Operation operation, Expression[] operands) {
    if (operation instanceof Notation.Position coordinate) {
      return position.get(coordinate.axis());
    } else if (operation instanceof FieldValue value) {
      return inItsSpace(value);
    } else if (operation instanceof Notation.Partial partial) {
      return Vec.of(
              type.dimension(),
              k ->
                  inverseJacobian()
                      .get(k, partial.axis())
                      .times(alongAxes.get(k).apply(operands[0])))
          .sum();
    } else if (operation instanceof Notation.Normal normal) {
      return face >= ElementType.FIRST_NODE
          ? ZERO
          : faceDirection().get(normal.axis()).over(faceDirection().length());
    } else if (operation instanceof Notation.Metric entry) {
      Tensor reference =
          Tensor.of(
              type.dimension(),
              type.dimension(),
              (i, j) -> constant(type.shape().metric(i, j) * type.order() * type.order()));
      return inverseJacobian()
          .transposed()
          .dot(reference.dot(inverseJacobian()))
          .get(entry.row(), entry.column());
    } else if (operation instanceof Notation.IsType test) {
      return test.type() == type ? ONE : ZERO;
    } else if (operation instanceof Notation.MeanTangent tangent) {
      return ElementIntegral.OF
          .of(jacobian(position).get(tangent.axis(), tangent.referenceAxis()))
          .over(ElementIntegral.OF.of(ONE));
    } else if (operation instanceof Notation.ElementMean) {
      Expression weight = volume(position).times(operands[1]);
      return operands[0].isConstant()
          ? operands[0]
          : ElementIntegral.OF
              .of(operands[0].times(weight))
              .times(ONE.over(ElementIntegral.OF.of(weight)));
    } else if (operation instanceof Notation.Compression) {
      // A node on the axis has zero volume of revolution.
      return position.equals(undisplaced)
          ? ONE
          : Expression.select(volume(undisplaced), volume(undisplaced).over(volume(position)), ONE);
    } else if (operation instanceof Notation.Previous) {
      return TimeStep.during(0, operands[0]);
    } else if (operation instanceof Notation.Mean) {
      return TimeStep.mean(operands[0]);
    } else if (operation instanceof Notation.WithPreviousValue supposing) {
      Symbol before = new FieldValue(supposing.component(), FieldValue.Role.PREVIOUS, Basis.VALUE);
      return operands[0].substitute(symbol -> symbol.equals(before) ? operands[1] : symbol.of());
    } else if (operation instanceof Notation.Rate rate) {
      return rateOf(rate.name(), operands[0]);
    }
    return operation instanceof Annotation ? operands[0] : operation.of(operands);
  }

  /** A field's value with its space's scale or curvature correction applied. */
  private Expression inItsSpace(FieldValue value) {
    Space space = value.component().space();
    if (space.isScaled() && value.role() != FieldValue.Role.TEST) {
      return value.of().times(new Space.Scale(space).of());
    } else if (space.size(type) == 0) {
      return ZERO;
    } else if (space.curvatureCorrection().isEmpty()) {
      return value.of();
    }
    Vec offset =
        Vec.of(
            type.dimension(),
            k ->
                new CurvatureCorrection.Value(space.curvatureCorrection().get(), k, Basis.VALUE)
                    .of());
    return value
        .of()
        .plus(offset.dot(Vec.of(type.dimension(), k -> referenceDerivative(value, k))));
  }

  /**
   * The rate of a fixed multiple of the fields follows from their nodal rates, so none is stored at
   * the integration points.
   */
  private static Expression rateOf(String name, Expression change) {
    if (Symbols.degree(change, FieldValue.Role.CURRENT, FieldValue.Role.PREVIOUS) != 1
        || !Symbols.variesOnlyBy(change, FieldValue.Role.CURRENT, FieldValue.Role.PREVIOUS)) {
      return StoredRate.rateOf(name, change);
    }
    return change.substitute(
        symbol ->
            symbol instanceof FieldValue value
                ? (value.role() == FieldValue.Role.CURRENT
                    ? value.as(FieldValue.Role.RATE).of()
                    : ZERO)
                : symbol.of());
  }

  private Expression referenceDerivative(Symbol symbol, int axis) {
    if (symbol instanceof FieldValue value) {
      int derivative = Basis.along(value.derivative(), axis);
      return value.component().space().basis(type).vanishes(derivative)
          ? ZERO
          : new FieldValue(value.component(), value.role(), derivative).of();
    }
    if (symbol instanceof NodalCoefficient
        || (symbol instanceof Stored stored && stored.per() == Stored.Per.NODE)) {
      return new ReferenceDerivative(symbol, Basis.along(Basis.VALUE, axis)).of();
    }
    if (symbol instanceof ReferenceDerivative slope) {
      return new ReferenceDerivative(slope.source(), Basis.along(slope.derivative(), axis)).of();
    }
    if (symbol instanceof CurvatureCorrection.Value value) {
      return new CurvatureCorrection.Value(
              value.correction(), value.axis(), Basis.along(value.derivative(), axis))
          .of();
    }
    if (symbol instanceof ReferenceCoordinate coordinate) {
      return coordinate.axis() == axis ? ONE : ZERO;
    }
    if (symbol instanceof NodeCoordinate coordinate) {
      int derivative = Basis.along(coordinate.derivative(), axis);
      return type.basis().vanishes(derivative)
          ? ZERO
          : new NodeCoordinate(coordinate.axis(), derivative).of();
    }
    return ZERO;
  }

  private Tensor jacobian(Vec points) {
    return Tensor.of(
        points.size(), type.dimension(), (i, k) -> alongAxes.get(k).apply(points.get(i)));
  }

  private boolean isSolid() {
    return type.dimension() == position.size();
  }

  /** On a bar or a shell this is the pseudo-inverse, which gives gradients along the element. */
  private Tensor inverseJacobian() {
    if (inverseJacobian == null) {
      Tensor jacobian = jacobian(position);
      inverseJacobian =
          isSolid()
              ? jacobian.inverse()
              : jacobian.transposed().dot(jacobian).inverse().dot(jacobian.transposed());
    }
    return inverseJacobian;
  }

  private Expression volume(Vec points) {
    Tensor jacobian = jacobian(points);
    Expression flat =
        isSolid()
            ? jacobian.determinant()
            : jacobian.transposed().dot(jacobian).determinant().sqrt();
    return axisymmetric ? flat.times(points.get(0).times(2 * Math.PI)) : flat;
  }

  /** Nanson's formula, without the determinant. */
  private Vec faceDirection() {
    if (face >= ElementType.FRONT) {
      List<Vec> tangents = jacobian(position).transposed().rows();
      Vec first = tangents.get(0);
      Vec front =
          position.size() == 2
              ? new Vec(List.of(first.get(1), first.get(0).negated()))
              : first.cross(tangents.get(1));
      return face == ElementType.FRONT ? front : front.times(constant(-1));
    }
    double[] normal = type.shape().normal(face);
    return Vec.of(
        position.size(),
        i -> Vec.of(normal.length, k -> inverseJacobian().get(k, i).times(normal[k])).sum());
  }
}
