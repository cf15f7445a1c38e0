package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Porous;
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
import java.util.Optional;

/** One conductivity, or principal ones along axes that may turn from place to place. */
final class Conductivity {
  static final Key<List<Expression>> KEY =
      Key.optional(
          "conductivity",
          Values.POSITIVE
              .list()
              .then(Types::notEmpty)
              .describedAs("positive value, or one for each axis"),
          "thermal conductivity; heat lives where it is set");
  static final Key<List<Vec>> AXES =
      Key.optional(
          "axes",
          Values.VECTOR.list().then(Types::notEmpty),
          "the directions of the principal conductivities, of any length; by default x, y and z."
              + " The last may be left out, and so may all but the first if the others conduct"
              + " alike");

  private Conductivity() {}

  static Tensor of(Equations equations) {
    Map<Section, Tensor> tensors = new HashMap<>();
    int size = equations.calculus().dimension();
    Tensor tensor =
        Tensor.of(
            size,
            size,
            (i, j) ->
                equations
                    .materials()
                    .get(
                        KEY,
                        "heat",
                        material ->
                            tensors
                                .computeIfAbsent(material, key -> inMaterial(material, equations))
                                .get(i, j)));
    return tensors.keySet().stream().allMatch(material -> material.get(KEY).size() == 1)
        ? Tensor.identity(size).times(tensor.get(0, 0))
        : tensor;
  }

  private static Tensor inMaterial(Section material, Equations equations) {
    int size = equations.calculus().dimension();
    Optional<Expression> effective =
        material.find(Porous.KEY).flatMap(porous -> porous.find(Porous.CONDUCTIVITY));
    if (effective.isPresent() || material.get(KEY).size() == 1) {
      material.refuse("has no effect with a single conductivity", AXES);
      return Tensor.identity(size).times(effective.orElse(material.get(KEY).get(0)));
    }
    List<Expression> principal = equations.perAxis(material.get(KEY), material.place(KEY));
    if (!material.has(AXES)) {
      return Tensor.of(size, size, (i, j) -> i == j ? principal.get(i) : Expression.ZERO);
    }
    Place place = material.place(AXES);
    List<Vec> axes = material.get(AXES);
    if (axes.size() > size
        || (axes.size() < size - 1 && !isSame(principal.get(1), principal.get(2)))) {
      throw place.error(
          "lists "
              + axes.size()
              + " directions for "
              + size
              + " conductivities; give "
              + (size - 1)
              + " or "
              + size);
    }
    Expression last = principal.get(size - 1);
    Tensor tensor = Tensor.identity(size).times(last);
    List<Vec> units = new ArrayList<>();
    for (Vec given : axes) {
      Vec axis = new Vec(equations.perAxis(given.components(), place));
      Expression length =
          Checked.verified(
              new Checked(limit("has a direction of no length"), place).of(axis.length()));
      for (Vec earlier : units) {
        axis = axis.minus(earlier.times(earlier.dot(axis)));
      }
      Expression share =
          Checked.verified(
              new Checked(limit("has directions that are parallel"), place)
                  .of(axis.length().over(length)));
      units.add(axis.map(component -> component.over(share.times(length))));
      tensor =
          units.size() < size
              ? tensor.plus(
                  Tensor.outer(units.get(units.size() - 1))
                      .times(principal.get(units.size() - 1).minus(last)))
              : tensor;
    }
    return tensor;
  }

  /** Values that are written alike differ only in the places that they would complain of. */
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
