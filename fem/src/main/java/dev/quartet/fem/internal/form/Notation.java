package dev.quartet.fem.internal.form;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;

/** Operations whose meaning depends on the element, and which {@link Lowering} writes out. */
sealed interface Notation extends Operation {
  /** A coordinate on the current geometry. */
  record Position(int axis) implements Notation {}

  /** A component of a face's outward unit normal. */
  record Normal(int axis) implements Notation {}

  /** An entry of the tensor that measures lengths in half node spacings. */
  record Metric(int row, int column) implements Notation {}

  /** Undisplaced volume for each unit of current volume. */
  record Compression() implements Notation {}

  /** 1 in the elements of a type, and 0 in the others. */
  record IsType(ElementType type) implements Notation {}

  /** A component of the derivative of position along a reference axis, averaged over that cell. */
  record MeanTangent(int referenceAxis, int axis) implements Notation {}

  /** The first operand's mean over the element's volume, weighted by the second. */
  record ElementMean() implements Notation {
    @Override
    public Expression of(Expression... operands) {
      return operands[0].isConstant() ? operands[0] : Notation.super.of(operands);
    }
  }

  /** A derivative in space. */
  record Partial(int axis) implements Notation {
    @Override
    public Expression of(Expression... operands) {
      return operands[0].isConstant() ? Expression.ZERO : Notation.super.of(operands);
    }
  }

  /** The rate of a quantity, whose change in this step is the operand. */
  record Rate(String name) implements Notation {
    @Override
    public Expression of(Expression... operands) {
      return operands[0].is(0) ? Expression.ZERO : Notation.super.of(operands);
    }
  }

  /**
   * An operation that evaluates its first operand at other times. It leaves a constant unchanged.
   */
  sealed interface InTime extends Notation {
    @Override
    default Expression of(Expression... operands) {
      return operands[0].isConstant() ? operands[0] : Notation.super.of(operands);
    }
  }

  /** The operand's mean over the time step. */
  record Mean() implements InTime {}

  /**
   * The first operand, with a component's value at the start of the step replaced by the second.
   */
  record WithPreviousValue(Component component) implements InTime {}

  /** The operand as it was at the start of the time step. */
  record Previous() implements InTime {}
}
