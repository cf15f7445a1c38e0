package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.ConstraintElimination;
import dev.quartet.fem.internal.assembly.MultiPointConstraint;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A slip wall on faces that are normal to no axis: constrains the normal velocity, and leaves the
 * tangential one free.
 */
final class Slip implements MultiPointConstraint {
  /** One entry's condition on some faces. {@code order} is the entry's position in the list. */
  private record Condition(
      int order, Expression inflow, Function<State, double[]> inflows, boolean releases) {}

  private final Equations equations;
  private final Field velocity;
  private final Normals normals;
  private final UnilateralWalls release;
  private final Map<Integer, Condition> byFace = new HashMap<>();
  private final List<Condition> all = new ArrayList<>();

  Slip(Equations equations, Field velocity, Normals normals, UnilateralWalls release) {
    this.equations = equations;
    this.velocity = velocity;
    this.normals = normals;
    this.release = release;
  }

  void add(int[] faces, Expression inflow, boolean releases) {
    if (faces.length == 0) {
      return;
    }
    if (all.isEmpty()) {
      equations.boundaries().addConstraint(this);
    }
    Cells cells = Cells.faces(Arrays.stream(faces));
    equations.form().watch(cells, inflow);
    Samples samples =
        new Samples(
            equations
                .geometry()
                .undeformed()
                .displacedBy(equations.geometry().kinematics().displacement()),
            cells,
            PointSet.NODES,
            inflow);
    Condition condition =
        new Condition(
            all.size(), inflow, state -> samples.atNodes(state, velocity.space()), releases);
    all.add(condition);
    Arrays.stream(faces).forEach(face -> byFace.put(face, condition));
    IntStream.range(0, velocity.components())
        .forEach(axis -> equations.boundaries().balance(velocity.component(axis)).join(faces));
  }

  @Override
  public boolean varies() {
    return all.stream().anyMatch(condition -> condition.releases || !condition.inflow.isConstant())
        || turns();
  }

  @Override
  public void addTo(ConstraintElimination elimination, State state) {
    Mesh placed =
        turns() ? equations.geometry().kinematics().meshAt(state) : equations.domain().mesh();
    List<double[]> inflows = all.stream().map(condition -> condition.inflows.apply(state)).toList();
    for (Normals.Side side : normals.sides()) {
      side.faces()
          .mapToObj(byFace::get)
          .filter(Objects::nonNull)
          .max(Comparator.comparingInt(Condition::order))
          .ifPresent(
              condition -> {
                double[] normal = side.normal(placed);
                int[] unknowns =
                    IntStream.range(0, normal.length)
                        .map(
                            axis ->
                                equations.fields().indexAtNode(velocity.component(axis), side.node))
                        .toArray();
                OptionalInt slave =
                    elimination.add(
                        unknowns,
                        normal,
                        -inflows.get(condition.order)[velocity.space().indexAt(side.node)]);
                if (slave.isPresent() && condition.releases) {
                  release.allow(
                      elimination,
                      slave.getAsInt(),
                      normal[Math.floorMod(slave.getAsInt() - unknowns[0], normal.length)] > 0
                          ? 1
                          : -1,
                      state);
                }
              });
    }
  }

  /** Whether the normals must be updated, because material slides along a curved wall. */
  private boolean turns() {
    return normals.isCurved() && equations.geometry().kinematics().displacementField().isPresent();
  }
}
