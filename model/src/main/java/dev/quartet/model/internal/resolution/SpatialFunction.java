package dev.quartet.model.internal.resolution;

import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A function of position alone, with values at points and bounds over boxes. */
public final class SpatialFunction {
  /** Stands for a coordinate in the formula. */
  public record Coordinate(int axis) implements Symbol {}

  private final Expression formula;
  private final Program program;
  private final Map<Integer, Program.Batch> batches = new HashMap<>();

  /** The formula's only symbols are {@link Coordinate}s. */
  public SpatialFunction(Expression formula) {
    this.formula = formula;
    program = new Program(List.of(formula));
  }

  double[] at(double[][] points) {
    Program.Batch batch = batches.computeIfAbsent(points.length, program::newBatch);
    for (int i = 0; i < program.inputs().size(); i++) {
      int axis = ((Coordinate) program.inputs().get(i)).axis;
      Arrays.setAll(batch.input(i), q -> points[q][axis]);
    }
    batch.run();
    return batch.output(0).clone();
  }

  Range over(BoundingBox box) {
    return bound(formula, box, new HashMap<>());
  }

  private static Range bound(Expression node, BoundingBox box, Map<Expression, Range> known) {
    Range range = known.get(node);
    if (range == null) {
      if (node.isConstant()) {
        range = Range.of(node.value());
      } else if (node.operation() instanceof Coordinate coordinate) {
        range = new Range(box.low().get(coordinate.axis), box.high().get(coordinate.axis));
      } else if (exponent(node) > 1) {
        range =
            Range.of(
                Arithmetic.POWER,
                new Range[] {bound(node.operand(1), box, known), Range.of(exponent(node))});
      } else {
        range =
            Range.of(
                (Computable) node.operation(),
                node.operands().stream()
                    .map(operand -> bound(operand, box, known))
                    .toArray(Range[]::new));
      }
      known.put(node, range);
    }
    return range;
  }

  /** Whole powers are stored as products, whose bounds would be too wide. It is 1 for all else. */
  private static int exponent(Expression node) {
    int count = 1;
    Expression rest = node;
    while (rest.operation() == Arithmetic.MULTIPLY && rest.operand(1).equals(node.operand(1))) {
      count++;
      rest = rest.operand(0);
      if (rest.equals(node.operand(1))) {
        return count;
      }
    }
    return 1;
  }
}
