package dev.quartet.model.internal.terms;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Builds the tensor of an anisotropic property from its principal values and axes, which may vary
 * in space.
 */
public final class Anisotropy {
  public static final Key<List<Vec>> AXES =
      Key.optional(
          "axes",
          Values.VECTOR.list().then(Types::notEmpty),
          "the directions of principal values, of any length; by default x, y and z. The last may"
              + " be left out, and so may all but the first if the other values are alike");

  private Anisotropy() {}

  /** The type of a property that may have principal values. */
  public static Type<List<Expression>> of(Type<Expression> value) {
    return value
        .list()
        .then(Types::notEmpty)
        .describedAs(value.description() + ", or one for each axis");
  }

  /** The tensor of a material property, in every region. */
  public static Tensor ofMaterials(Key<List<Expression>> key, String purpose, Equations equations) {
    Map<Section, Tensor> tensors = new HashMap<>();
    int size = equations.calculus().dimension();
    return Tensor.of(
        size,
        size,
        (i, j) -> {
          Expression entry =
              equations
                  .materials()
                  .get(
                      key,
                      purpose,
                      material ->
                          tensors
                              .computeIfAbsent(material, keys -> tensor(keys, key, equations))
                              .get(i, j));
          return i != j && tensors.values().stream().allMatch(tensor -> tensor.get(i, j).is(0))
              ? ZERO
              : entry;
        });
  }

  /** The tensor of a key, with the {@code axes} of the same map. */
  public static Tensor tensor(Section keys, Key<List<Expression>> key, Equations equations) {
    if (keys.get(key).size() == 1) {
      if (!keys.hasAny(
          value ->
              value instanceof List<?> list
                  && list.size() > 1
                  && list.get(0) instanceof Expression)) {
        keys.refuse("has no effect with a single " + key.name(), AXES);
      }
      return Tensor.identity(equations.calculus().dimension()).times(keys.get(key).get(0));
    }
    return along(keys, equations.input().perAxis(keys.get(key), keys.place(key)), equations);
  }

  public static Tensor along(Section keys, List<Expression> principal, Equations equations) {
    int size = principal.size();
    if (!keys.has(AXES)) {
      return Tensor.of(size, size, (i, j) -> i == j ? principal.get(i) : ZERO);
    }
    List<Vec> units =
        units(keys, size == 3 && !isSame(principal.get(1), principal.get(2)) ? 2 : 1, equations);
    Expression last = principal.get(size - 1);
    return IntStream.range(0, Math.min(units.size(), size - 1))
        .mapToObj(k -> Tensor.outer(units.get(k)).times(principal.get(k).minus(last)))
        .reduce(Tensor.identity(size).times(last), Tensor::plus);
  }

  /** Three unit vectors in space. In two dimensions the last is across the plane. */
  public static List<Vec> frame(Section keys, Equations equations) {
    if (!keys.has(AXES)) {
      return Tensor.identity(3).rows();
    }
    List<Vec> units = units(keys, equations.calculus().dimension() - 1, equations);
    Vec first = units.get(0);
    return first.size() == 3
        ? List.of(first, units.get(1), first.cross(units.get(1)))
        : List.of(
            new Vec(List.of(first.get(0), first.get(1), ZERO)),
            new Vec(List.of(first.get(1).negated(), first.get(0), ZERO)),
            new Vec(List.of(ZERO, ZERO, ONE)));
  }

  private static List<Vec> units(Section keys, int fewest, Equations equations) {
    int size = equations.calculus().dimension();
    Place place = keys.place(AXES);
    if (keys.get(AXES).size() > size || keys.get(AXES).size() < fewest) {
      throw place.error(
          "lists "
              + keys.get(AXES).size()
              + " directions for "
              + size
              + " principal values; give "
              + (size - 1)
              + " or "
              + size);
    }
    List<Vec> units = new ArrayList<>();
    for (Vec given : keys.get(AXES)) {
      Vec axis = new Vec(equations.input().perAxis(given.components(), place));
      Expression length =
          Checked.within(limit("has a direction of no length"), place, axis.length());
      for (Vec earlier : units) {
        axis = axis.minus(earlier.times(earlier.dot(axis)));
      }
      Expression share =
          Checked.within(
              limit("has directions that are parallel"), place, axis.length().over(length));
      units.add(axis.map(component -> component.over(share.times(length))));
    }
    return units;
  }

  /** Compares two expressions, ignoring where in the case each was written. */
  private static boolean isSame(Expression a, Expression b) {
    Rewriter plain =
        new Rewriter(
            (operation, operands) ->
                operation instanceof Checked
                    ? operands[0]
                    : operation instanceof Variable variable
                        ? new Scalar(variable.name()).of()
                        : operation.of(operands));
    return plain.apply(a).equals(plain.apply(b));
  }

  private static Limit limit(String fault) {
    return new Limit(
        1e-12,
        Double.POSITIVE_INFINITY,
        true,
        value -> fault + "; give directions at right angles to each other");
  }
}
