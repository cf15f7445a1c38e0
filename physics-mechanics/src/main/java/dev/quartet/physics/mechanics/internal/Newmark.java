package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Velocity and acceleration by Newmark's rule, kept at the nodes. The first step takes the
 * acceleration as constant, so it needs none at its start, and the whole is still of second order.
 */
final class Newmark {
  private static final Key<Double> GAMMA =
      Key.withDefault(
          "gamma",
          Types.numberWhere(gamma -> gamma >= 0.5 && gamma <= 1, "number from 0.5 to 1"),
          "0.5",
          "above 0.5 it damps, and is of first order");
  private static final Key<Double> BETA =
      Key.optional(
          "beta",
          Types.numberWhere(beta -> beta > 0 && beta <= 1, "number above 0, up to 1"),
          "by default (gamma + 0.5)²/4; below gamma/2 only short steps are stable");
  static final Key<Section> KEY =
      Key.optional(
          "newmark",
          Types.section(GAMMA, BETA),
          "the rule for inertia, in place of time.method; by default the mean acceleration, which"
              + " keeps the energy");
  static final Key<Vec> INITIAL_VELOCITY =
      Key.optional("initial_velocity", Values.VECTOR, "by default rest");

  private static final StoredVariable UNDER_WAY = new StoredVariable("under way", Stored.Per.ALL);

  final Vec velocity;
  final Vec acceleration;

  private final Equations equations;
  private final Field displacement;

  Newmark(Section entry, Equations equations, Field displacement) {
    this.equations = equations;
    this.displacement = displacement;
    double gamma = entry.find(KEY).map(keys -> keys.get(GAMMA)).orElse(0.5);
    Expression late = select(UNDER_WAY.of(), constant(gamma), ONE);
    Expression beta =
        select(
            UNDER_WAY.of(),
            constant(
                entry
                    .find(KEY)
                    .flatMap(keys -> keys.find(BETA))
                    .orElse(Math.pow(gamma + 0.5, 2) / 4)),
            constant(0.5));
    Expression step = Scalar.DURATION.of();
    Vec speedBefore = kept("velocity");
    Vec before = kept("acceleration");
    Vec surplus =
        displacement
            .vector()
            .minus(displacement.vector().map(Calculus::previous))
            .minus(speedBefore.times(step));
    Vec now =
        surplus
            .times(ONE.over(step.squared()))
            .minus(before.times(constant(0.5).minus(beta)))
            .times(ONE.over(beta));
    acceleration =
        now.map(part -> select(Calculus.isSteady(), ZERO, part))
            .plus(before.times(Calculus.isSteady()));
    velocity =
        speedBefore.plus(before.times(ONE.minus(late)).plus(acceleration.times(late)).times(step));
    Vec initial = equations.input().vector(entry, INITIAL_VELOCITY);
    equations.form().watch(equations.elements(), initial.sum());
    equations.fields().markEvolving(displacement);
    // Some values of time.method divide the first step, which would change the answer.
    equations.solver().add(SolverHint.UNDIVIDED_STEPS);
    equations.addInternalVariables(formulation -> new NodalKinematics(initial));
  }

  private Vec kept(String what) {
    return Vec.of(displacement.components(), axis -> name(what, axis).of());
  }

  private static StoredVariable name(String what, int axis) {
    return new StoredVariable(what + "_" + "xyz".charAt(axis), Stored.Per.NODE);
  }

  private final class NodalKinematics implements InternalVariables {
    private final Map<String, Samples> initial;
    private final Map<String, Samples> ends;

    NodalKinematics(Vec initialVelocity) {
      initial = samples("velocity", initialVelocity);
      ends = samples("velocity", velocity);
      ends.putAll(samples("acceleration", acceleration));
    }

    private Map<String, Samples> samples(String what, Vec value) {
      return IntStream.range(0, value.size())
          .boxed()
          .collect(
              Collectors.toMap(
                  axis -> name(what, axis).key(),
                  axis ->
                      new Samples(
                          equations.geometry().undeformed(),
                          equations.elements(),
                          PointSet.NODES,
                          value.get(axis)),
                  (a, b) -> a,
                  HashMap::new));
    }

    @Override
    public Map<String, Doubles> values(State state) {
      return state.scalar(Scalar.PREVIOUS_TIME) == equations.context().analysis().start()
          ? atNodes(initial, State.steady(state.current(), atStart(state)))
          : Map.of();
    }

    @Override
    public Map<String, Doubles> commit(Interval interval, State state) {
      if (!interval.passesTime()) {
        return Map.of();
      }
      Map<String, Doubles> kept = atNodes(ends, state);
      kept.put(UNDER_WAY.key(), Doubles.adopt(1));
      return kept;
    }

    private Map<Scalar, Double> atStart(State state) {
      Map<Scalar, Double> scalars = new HashMap<>(state.scalars());
      scalars.put(Scalar.TIME, equations.context().analysis().start());
      return scalars;
    }

    private Map<String, Doubles> atNodes(Map<String, Samples> values, State state) {
      Space space = displacement.space();
      Map<String, Doubles> all = new HashMap<>();
      values.forEach(
          (key, samples) -> {
            double[] own = samples.atNodes(state, space);
            double[] nodal = new double[space.mesh().nodeCount()];
            IntStream.range(0, own.length).forEach(index -> nodal[space.node(index)] = own[index]);
            all.put(key, Doubles.adopt(nodal));
          });
      return all;
    }
  }
}
