package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** The names of the fields that physics share, and the variables that expressions know them by. */
public final class Vocabulary {
  public static final String TEMPERATURE = "temperature";
  public static final String VELOCITY = "velocity";
  public static final String PRESSURE = "pressure";

  /** A variable in terms of the components of a field. */
  public record Meaning(String field, BiFunction<Vec, Calculus, Expression> value) {}

  private static final List<String> COORDINATES = List.of("x", "y", "z");
  private static final Map<String, Meaning> STANDARD = new LinkedHashMap<>();

  static {
    STANDARD.put("T", component(TEMPERATURE, 0));
    STANDARD.put("u", component(VELOCITY, 0));
    STANDARD.put("v", component(VELOCITY, 1));
    STANDARD.put("w", component(VELOCITY, 2));
    STANDARD.put("p", component(PRESSURE, 0));
    STANDARD.put(
        "shear_rate",
        new Meaning(
            VELOCITY,
            (u, calculus) -> {
              Tensor deformation = calculus.symmetricGrad(u);
              return deformation.contract(deformation).times(2).sqrt();
            }));
    STANDARD.put(
        "vorticity",
        new Meaning(
            VELOCITY,
            (u, calculus) -> u.size() == 3 ? calculus.curl(u).length() : calculus.curl(u).get(0)));
  }

  private Vocabulary() {}

  private static Meaning component(String field, int index) {
    return new Meaning(
        field, (values, calculus) -> index < values.size() ? values.get(index) : Expression.ZERO);
  }

  /** A coordinate or the time; empty for any other name. */
  public static Optional<Expression> independent(String name, Calculus calculus) {
    int axis = COORDINATES.indexOf(name);
    if (axis >= 0) {
      return Optional.of(
          axis < calculus.dimension() ? calculus.position().get(axis) : Expression.ZERO);
    }
    return name.equals("t") ? Optional.of(Scalar.TIME.of()) : Optional.empty();
  }

  /** What a variable stands for. One that is not standard is the scalar field of that name. */
  public static Meaning meaning(String name) {
    return STANDARD.getOrDefault(name, component(name, 0));
  }

  public static List<String> independentNames() {
    return List.of("x", "y", "z", "t");
  }

  /** The standard variables of the fields that pass a test. */
  public static List<String> standardNames(Predicate<String> field) {
    return STANDARD.keySet().stream().filter(name -> field.test(meaning(name).field)).toList();
  }

  /** Whether a user's own field could be called this. */
  public static boolean isFree(String name) {
    return ExpressionParser.isName(name)
        && !independentNames().contains(name)
        && !STANDARD.containsKey(name)
        && STANDARD.values().stream().noneMatch(meaning -> meaning.field.equals(name));
  }
}
