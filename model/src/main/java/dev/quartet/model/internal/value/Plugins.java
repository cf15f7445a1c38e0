package dev.quartet.model.internal.value;

import dev.quartet.model.FunctionPlugin;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Loads plug-ins, and reports their failures as input errors. */
public final class Plugins {
  private Plugins() {}

  public static <T> List<T> load(Class<T> kind) {
    try {
      return ServiceLoader.load(kind).stream().map(ServiceLoader.Provider::get).toList();
    } catch (ServiceConfigurationError | LinkageError broken) {
      throw Place.of("QUARTET_PLUGINS", 0)
          .error(
              "a plug-in cannot be loaded: "
                  + broken.getMessage()
                  + "; build it again, or take it off the class path");
    }
  }

  /**
   * A call of a plug-in's function, differentiated numerically with respect to the arguments in
   * {@code by}.
   */
  record Call(FunctionPlugin function, List<Integer> by, Place place) implements Computable {
    @Override
    public void evaluate(double[][] operands, double[] result) {
      double[] arguments = new double[operands.length];
      double[] lent = new double[operands.length];
      try {
        for (int i = 0; i < result.length; i++) {
          for (int k = 0; k < arguments.length; k++) {
            arguments[k] = operands[k][i];
          }
          result[i] = difference(arguments, lent, 0);
        }
      } catch (RuntimeException | LinkageError thrown) {
        throw place.error(
            "the plug-in function "
                + function.name()
                + " threw "
                + thrown
                + " at "
                + Arrays.toString(arguments)
                + "; have it return a value there, or NaN");
      }
    }

    private double difference(double[] arguments, double[] lent, int depth) {
      if (depth == by.size()) {
        System.arraycopy(arguments, 0, lent, 0, lent.length);
        return function.value(lent);
      }
      int k = by.get(depth);
      double at = arguments[k];
      double step = (by.size() == 1 ? 1e-6 : 1e-4) * (at == 0 ? 1 : Math.abs(at));
      arguments[k] = at + step;
      double above = difference(arguments, lent, depth + 1);
      arguments[k] = at - step;
      double below = difference(arguments, lent, depth + 1);
      arguments[k] = at;
      double slope = (above - below) / (2 * step);
      // Like a root, the function may be undefined on one side of 0.
      return at == 0 && Double.isNaN(slope) ? 0 : slope;
    }

    @Override
    public Expression differential(Expression node, List<Expression> changes) {
      Expression[] operands = node.operands().toArray(new Expression[0]);
      return Vec.of(
              operands.length,
              k ->
                  new Call(function, Stream.concat(by.stream(), Stream.of(k)).toList(), place)
                      .of(operands)
                      .times(changes.get(k)))
          .sum();
    }
  }
}
