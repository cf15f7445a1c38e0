package dev.quartet.physics.flow.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.ConstraintElimination;
import dev.quartet.fem.internal.assembly.MultiPointConstraint;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walls that can push but not pull, solved with an active set. On a moving mesh the gaps that open
 * are stored, so that the fluid can touch the wall again.
 */
final class UnilateralWalls implements MultiPointConstraint, InternalVariables {
  private static final String GAPS = "gaps";

  /**
   * The direction of a wall from the fluid. {@code axis} is -1 if it follows from the faces'
   * normals.
   */
  record Direction(String label, int axis, int side) {
    static final Direction NONE = new Direction("false", -1, 0);
    static final Direction OUTWARD = new Direction("true", -1, 1);
  }

  static final Key<Direction> KEY =
      Key.withDefault(
          "release",
          Types.choice(
              Stream.concat(
                      Stream.of(Direction.NONE, Direction.OUTWARD),
                      IntStream.range(0, 6)
                          .mapToObj(
                              i ->
                                  new Direction(
                                      (i % 2 == 0 ? "+" : "-") + "xyz".charAt(i / 2),
                                      i / 2,
                                      1 - 2 * (i % 2))))
                  .toList(),
              Direction::label),
          "false",
          "lets go of each node that the wall would have to pull on: outward, or in the direction"
              + " given");

  private final Equations equations;
  private final Field velocity;
  private final Map<Integer, Integer> sides = new TreeMap<>();

  /** For each tangential component, the normal component that it is released with. */
  private final Map<Integer, Integer> normalOf = new TreeMap<>();

  private final BitSet alwaysPrescribed = new BitSet();
  private boolean used;
  private @Nullable Formulation formulation;

  UnilateralWalls(Equations equations, Field velocity) {
    this.equations = equations;
    this.velocity = velocity;
  }

  /** Adds the constraint to the equations, when the first such wall is found. */
  void enable() {
    if (!used) {
      used = true;
      equations.boundaries().addConstraint(this);
      equations.solver().add(SolverHint.FULL_NEWTON_STEPS);
      equations.addInternalVariables(
          finished -> {
            formulation = finished;
            return this;
          });
    }
  }

  /** Records that a component stays prescribed on some faces, whatever its reaction. */
  void keep(int[] faces, int axis) {
    velocity.space().mesh().nodesOn(faces).forEach(node -> alwaysPrescribed.set(place(axis, node)));
  }

  /**
   * Records that the prescribed components of a face are released together with its normal
   * component.
   */
  void add(int face, List<Integer> axes, int across, int side) {
    for (int node : velocity.space().mesh().faceNodes(face)) {
      sides.put(place(across, node), side);
      axes.stream()
          .filter(axis -> axis != across)
          .forEach(axis -> normalOf.put(place(axis, node), place(across, node)));
    }
  }

  @Override
  public boolean varies() {
    return true;
  }

  @Override
  public void addTo(ConstraintElimination elimination, State state) {
    // Friction that switched on and off within an iteration could prevent convergence.
    normalOf.forEach(
        (unknown, normal) -> {
          if (!alwaysPrescribed.get(unknown) && gap(normal, state) > 0) {
            elimination.makeUnilateral(unknown, 1, Double.POSITIVE_INFINITY);
          }
        });
    sides.keySet().stream()
        .filter(unknown -> !alwaysPrescribed.get(unknown))
        .forEach(unknown -> allow(elimination, unknown, requireNonNull(sides.get(unknown)), state));
  }

  void allow(ConstraintElimination elimination, int unknown, int side, State state) {
    double gap =
        equations.geometry().kinematics().displacementField().isPresent() ? gap(unknown, state) : 0;
    elimination.makeUnilateral(
        unknown,
        side,
        gap > 0 ? gap / (state.scalar(Scalar.TIME) - state.scalar(Scalar.PREVIOUS_TIME)) : 0);
  }

  @Override
  public Map<String, Doubles> commit(Interval interval, State state) {
    if (!interval.passesTime()) {
      return Map.of(
          GAPS, state.stored().getOrDefault(GAPS, Doubles.adopt(new double[velocity.size()])));
    }
    double[] gaps = new double[velocity.size()];
    requireNonNull(formulation)
        .assembler()
        .released(state)
        .forEach(
            (unknown, pace) ->
                gaps[unknown - equations.fields().offset(velocity)] =
                    Math.max(Double.MIN_NORMAL, gap(unknown, state) + interval.duration() * pace));
    return Map.of(GAPS, Doubles.adopt(gaps));
  }

  private double gap(int unknown, State state) {
    Doubles gaps = state.stored().get(GAPS);
    return gaps == null ? 0 : gaps.get(unknown - equations.fields().offset(velocity));
  }

  private int place(int axis, int node) {
    return equations.fields().indexAtNode(velocity.component(axis), node);
  }
}
