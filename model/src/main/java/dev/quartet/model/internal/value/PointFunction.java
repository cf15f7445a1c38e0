package dev.quartet.model.internal.value;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Evaluates an expression of x, y and z at many points. */
public final class PointFunction {
  private static final int BATCH = 512;

  private PointFunction() {}

  /** Coordinates that the points lack are 0. Throws {@link BadInput} where a table runs out. */
  public static double[] evaluate(Expression function, int count, IntFunction<double[]> points) {
    List<Expression> checks = function.find(Checked.class);
    Rewriter bare = Checked.remover();
    Program program =
        new Program(Stream.concat(Stream.of(function), checks.stream()).map(bare::apply).toList());
    int[] axes =
        program.inputs().stream()
            .mapToInt(symbol -> "xyz".indexOf(((Variable) symbol).name()))
            .toArray();
    Program.Batch batch = program.newBatch(BATCH);
    double[] values = new double[count];
    for (int first = 0; first < count; first += BATCH) {
      int size = Math.min(BATCH, count - first);
      for (int i = 0; i < size; i++) {
        double[] point = points.apply(first + i);
        for (int input = 0; input < axes.length; input++) {
          batch.input(input)[i] = axes[input] < point.length ? point[axes[input]] : 0;
        }
      }
      batch.run();
      System.arraycopy(batch.output(0), 0, values, first, size);
      for (int k = 0; k < checks.size(); k++) {
        Checked check = (Checked) checks.get(k).operation();
        check.verify(Arrays.stream(batch.output(k + 1), 0, size), "");
      }
    }
    return values;
  }
}
