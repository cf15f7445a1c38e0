package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.assembly.ConstraintElimination;
import dev.quartet.fem.internal.assembly.MultiPointConstraint;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.mapping.RigidTransform;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A periodic boundary condition between two boundaries, whose meshes need not match. */
public final class Periodic {
  private static final Key<List<Name>> BETWEEN =
      Key.required(
          "between",
          Types.NAMES,
          "two boundaries of one shape, the second shifted or turned from the first");
  private static final Key<Expression> DROP =
      Key.withDefault(
          "drop",
          Values.OF_TIME,
          "0",
          "by how much the pressure, temperature or concentration is lower on the second");
  public static final Key<List<Section>> KEY =
      Key.optional(
          "periodic",
          Types.section(BETWEEN, DROP).list(),
          "boundaries at which what leaves by one comes back by the other");

  private final Equations equations;
  private final Expression drop;
  private final int[] first;
  private final int[] second;
  private final RigidTransform transform;
  private final Map<Integer, Locator.Location> originals = new TreeMap<>();

  private Periodic(Section keys, Equations equations) {
    this.equations = equations;
    drop = keys.get(DROP);
    List<int[]> sides =
        keys.get(BETWEEN).stream()
            .map(name -> NamedParts.faces(equations.domain(), List.of(name)))
            .toList();
    Mesh mesh = equations.domain().mesh();
    if (sides.size() != 2
        || Arrays.equals(sides.get(0), sides.get(1))
        || sides.stream()
            .flatMapToInt(Arrays::stream)
            .anyMatch(
                face ->
                    mesh.faceCell(face).type().dimension() != mesh.dimension() - 1
                        || !equations.domain().isOuter(face))) {
      throw keys.place(BETWEEN)
          .error("needs two different boundaries, each made of outer faces, as in [xmin, xmax]");
    }
    first = sides.get(0);
    second = sides.get(1);
    try {
      transform = new RigidTransform(mesh, first, second);
      mesh.nodesOn(second).forEach(node -> originals.put(node, transform.original(node)));
    } catch (BadMesh misfit) {
      throw keys.place(BETWEEN)
          .error("these are not of one shape: " + misfit.reason() + "; name two that are");
    }
  }

  public static List<Periodic> in(Section entry, Equations equations) {
    List<Periodic> pairs = new ArrayList<>();
    equations.input().forEach(entry.all(KEY), keys -> pairs.add(new Periodic(keys, equations)));
    return pairs;
  }

  /** The boundaries that the entries name. */
  public static Stream<Name> names(Section entry) {
    return entry.all(KEY).stream().flatMap(keys -> keys.get(BETWEEN).stream());
  }

  public int[] first() {
    return first.clone();
  }

  public int[] faces() {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  public Expression drop() {
    return drop;
  }

  /**
   * Constrains a diffusing field or a velocity, and records that the flux through the faces is the
   * constraint's reaction.
   */
  public void join(Field field) {
    constrain(field);
    for (int axis = 0; axis < field.components(); axis++) {
      equations.boundaries().balance(field.component(axis)).join(faces());
    }
    if (field.components() == 1) {
      equations
          .boundaries()
          .balance(field.scalar())
          .join(new PeriodicInflow(field.scalar(), first, second, originals));
    }
    if (equations.boundaries().isDiffusing(field.scalar())) {
      equations.boundaries().nullSpace(field.scalar()).couple(faces());
    }
  }

  /**
   * Constrains a field on the second boundary to its value on the first. A vector is rotated, and a
   * scalar is lowered by the drop.
   */
  public void constrain(Field field) {
    constrain(field, field.components() == 1 ? drop : Expression.ZERO);
  }

  /** The same, for a scalar that has no drop. */
  public void repeat(Field field) {
    constrain(field, Expression.ZERO);
  }

  private void constrain(Field field, Expression less) {
    ToDoubleFunction<State> amount =
        less.isConstant() ? state -> less.value() : equations.form().uniform(less);
    equations
        .boundaries()
        .addConstraint(
            new MultiPointConstraint() {
              @Override
              public void addTo(ConstraintElimination elimination, State state) {
                double value = -amount.applyAsDouble(state);
                originals.forEach(
                    (node, original) -> {
                      for (int axis = 0;
                          axis < field.components() && field.space().indexAt(node) >= 0;
                          axis++) {
                        addConstraint(elimination, field.component(axis), node, original, value);
                      }
                    });
              }

              @Override
              public boolean varies() {
                return !less.isConstant();
              }
            });
  }

  private void addConstraint(
      ConstraintElimination elimination,
      Component own,
      int node,
      Locator.Location original,
      double value) {
    double[] shares =
        own.space().basis(original.cell().type()).at(original.reference().toArray(), Basis.VALUE);
    int components = own.field().components();
    int[] unknowns = new int[1 + shares.length * components];
    double[] weights = new double[unknowns.length];
    unknowns[0] = equations.fields().indexAtNode(own, node);
    weights[0] = 1;
    for (int i = 0; i + 1 < unknowns.length; i++) {
      unknowns[i + 1] =
          equations
              .fields()
              .indexAtNode(
                  own.field().component(i % components), original.cell().node(i / components));
      weights[i + 1] =
          -shares[i / components]
              * (components == 1 ? 1 : transform.rotationEntry(own.index(), i % components));
    }
    elimination.add(unknowns, weights, value);
  }
}
