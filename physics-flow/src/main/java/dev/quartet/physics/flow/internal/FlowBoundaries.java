package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Axis;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Surroundings;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The conditions on the faces of a flow. */
final class FlowBoundaries {
  private static final Key<List<Optional<Expression>>> VELOCITY =
      Key.optional(
          "velocity",
          Values.ANY.orNull().list().describedAs("vector"),
          "holds the velocity; a null component is free");
  private static final Key<Vec> TRACTION =
      Key.optional("traction", Values.VECTOR, "the force per area on the fluid");
  private static final Key<Expression> PRESSURE =
      Key.optional("pressure", Values.ANY, "a normal stress, pushing");
  private static final Key<Expression> OUTFLOW =
      Key.optional(
          "outflow",
          Values.ANY,
          "the pressure at an outlet that a developed profile leaves undisturbed");

  static final Key<List<Section>> KEY =
      Boundaries.key(
          "faces without an entry are walls, applied last; the axis is a line of symmetry",
          VELOCITY,
          TRACTION,
          PRESSURE,
          OUTFLOW);

  private final Equations equations;
  private final Field velocity;
  private final Expression viscosity;

  /** For each face that has a condition, the components that it holds; null where one is free. */
  private final Map<Integer, @Nullable Expression[]> held = new HashMap<>();

  FlowBoundaries(Equations equations, Field velocity, Expression viscosity) {
    this.equations = equations;
    this.velocity = velocity;
    this.viscosity = viscosity;
  }

  void apply(List<Section> entries) {
    equations.forEachBoundary(entries, this::apply);
    for (Surroundings.OnFaces given : equations.onFaces(Vocabulary.VELOCITY)) {
      IntStream.range(0, velocity.components())
          .forEach(axis -> hold(given.faces().faces().toArray(), axis, given.value().get(axis)));
    }
    for (Surroundings.OnFaces given : equations.onFaces(Vocabulary.PRESSURE)) {
      load(
          given.faces().faces().toArray(),
          equations.calculus().normal().times(given.value().get(0).negated()));
    }
    Mesh mesh = equations.domain().mesh();
    IntPredicate onAxis = face -> equations.calculus().axisymmetric() && Axis.holds(mesh, face);
    int[] unlisted =
        equations.domain().outerFaces().filter(face -> !held.containsKey(face)).toArray();
    hold(Arrays.stream(unlisted).filter(onAxis).toArray(), 0, ZERO);
    for (int axis = 0; axis < velocity.components(); axis++) {
      hold(Arrays.stream(unlisted).filter(onAxis.negate()).toArray(), axis, ZERO);
    }
  }

  /** What a face holds a component at, if it does. */
  Optional<Expression> heldOn(int face, int axis) {
    return Optional.ofNullable(held.get(face)).map(components -> components[axis]);
  }

  private void apply(Section entry, int[] faces) {

    if (entry.has(VELOCITY)) {
      List<Optional<Expression>> components =
          equations.perAxis(entry.get(VELOCITY), entry.place(VELOCITY));
      if (components.stream().allMatch(Optional::isPresent)) {
        entry.refuse(
            "has no effect where every component of velocity is held", TRACTION, PRESSURE, OUTFLOW);
      }
      IntStream.range(0, components.size())
          .forEach(axis -> components.get(axis).ifPresent(value -> hold(faces, axis, value)));
    }
    Boundaries.requireArea(entry, faces, TRACTION, PRESSURE, OUTFLOW);
    Calculus calculus = equations.calculus();
    Vec normal = calculus.normal();
    Vec traction =
        equations.vector(entry, TRACTION).minus(normal.times(entry.find(PRESSURE).orElse(ZERO)));
    if (entry.has(OUTFLOW)) {
      entry.refuse("does not go with outflow, which gives the pressure itself", PRESSURE);
      // Supplying the transposed part of the viscous stress leaves μ du/dn - p n to be matched.
      traction =
          traction
              .plus(calculus.grad(velocity.vector()).transposed().dot(normal).times(viscosity))
              .minus(normal.times(entry.get(OUTFLOW)));
    }
    load(faces, traction);
  }

  private void load(int[] faces, Vec traction) {
    Arrays.stream(faces)
        .forEach(face -> held.putIfAbsent(face, new Expression[velocity.components()]));
    for (int axis = 0; axis < velocity.components(); axis++) {
      equations.balance(velocity.component(axis)).supply(faces, traction.get(axis));
    }
  }

  private void hold(int[] faces, int axis, Expression value) {
    equations.balance(velocity.component(axis)).hold(faces, value);
    Arrays.stream(faces)
        .forEach(
            face ->
                held.computeIfAbsent(face, key -> new Expression[velocity.components()])[axis] =
                    value);
  }
}
