package dev.quartet.model.internal.value;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.FunctionPlugin;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Everything that an expression may call, by name. */
final class Functions {
  private record Definition(int fewest, int most, Function<List<Expression>, Expression> body) {
    String orMore() {
      if (most == fewest) {
        return "";
      }
      return most == Integer.MAX_VALUE ? " or more" : " or " + most;
    }
  }

  private static final Map<String, Definition> BY_NAME = new TreeMap<>();

  static {
    for (MathFunction function : MathFunction.values()) {
      define(Types.label(function), 1, function);
    }
    define("abs", 1, Arithmetic.ABS);
    define("sqrt", 1, Arithmetic.SQRT);
    define("log", 1, Arithmetic.LOG);
    define("ln", 1, Arithmetic.LOG);
    define("pow", 2, Arithmetic.POWER);
    define("atan2", 2, new Angle());
    define("if", 3, Arithmetic.SELECT);
    BY_NAME.put("hypot", new Definition(2, 3, arguments -> new Vec(arguments).length()));
    BY_NAME.put(
        "mod",
        new Definition(
            2,
            2,
            a -> a.get(0).minus(a.get(1).times(MathFunction.FLOOR.of(a.get(0).over(a.get(1)))))));
    for (Arithmetic extreme : List.of(Arithmetic.MIN, Arithmetic.MAX)) {
      BY_NAME.put(
          Types.label(extreme),
          new Definition(
              2,
              Integer.MAX_VALUE,
              arguments -> arguments.stream().reduce((a, b) -> extreme.of(a, b)).orElseThrow()));
    }
  }

  private Functions() {}

  private static void define(String name, int arity, Operation operation) {
    BY_NAME.put(
        name,
        new Definition(
            arity, arity, arguments -> operation.of(arguments.toArray(new Expression[0]))));
  }

  static Expression call(String name, List<Expression> arguments, Place place) {
    Map<String, Definition> known =
        BY_NAME.containsKey(name.toLowerCase(Locale.ROOT)) ? BY_NAME : withPlugins(place);
    Definition definition = known.get(name.toLowerCase(Locale.ROOT));
    if (definition == null) {
      throw place.error(
          "there is no function "
              + Spelling.quote(name)
              + " (a product needs a *); "
              + Spelling.advice(name, known.keySet()));
    }
    if (arguments.size() < definition.fewest || arguments.size() > definition.most) {
      throw place.error(
          name
              + " takes "
              + definition.fewest
              + definition.orMore()
              + " argument"
              + (definition.fewest > 1 ? "s" : "")
              + ", but has "
              + arguments.size());
    }
    return definition.body.apply(arguments);
  }

  private static Map<String, Definition> withPlugins(Place place) {
    Map<String, Definition> all = new TreeMap<>(BY_NAME);
    for (FunctionPlugin plugin : Plugins.load(FunctionPlugin.class)) {
      Computable call = new Plugins.Call(plugin, List.of(), place);
      Definition definition =
          new Definition(
              plugin.argumentCount(),
              plugin.argumentCount(),
              arguments -> call.of(arguments.toArray(new Expression[0])));
      if (all.put(plugin.name().toLowerCase(Locale.ROOT), definition) != null) {
        throw place.error(
            "a plug-in defines " + plugin.name() + ", which is a function already; rename it");
      }
    }
    return all;
  }

  private record Angle() implements Computable {
    @Override
    public void evaluate(double[][] operands, double[] result) {
      for (int i = 0; i < result.length; i++) {
        result[i] = Math.atan2(operands[0][i], operands[1][i]);
      }
    }

    @Override
    public Expression differential(Expression node, List<Expression> changes) {
      Expression y = node.operand(0);
      Expression x = node.operand(1);
      Expression radiusSquared = x.squared().plus(y.squared());
      return select(
          radiusSquared,
          x.times(changes.get(0)).minus(y.times(changes.get(1))).over(radiusSquared),
          ZERO);
    }
  }
}
