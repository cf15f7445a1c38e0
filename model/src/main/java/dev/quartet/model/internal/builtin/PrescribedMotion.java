package dev.quartet.model.internal.builtin;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.physics.DerivedField;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.nonlinear.Roundoff;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;

/**
 * The physics {@code motion}: moves the mesh, and the material with it, by a prescribed
 * displacement or velocity.
 */
public final class PrescribedMotion implements Physics {
  public static final String NAME = "motion";

  private static final double TOLERANCE = 1e-8;
  private static final int PART_LIMIT = 256;

  /** At that number of substeps, an error above this share of a step's movement gives a warning. */
  private static final double NOTABLE = 1e-2;

  private static final Type<Vec> OF_PLACE_AND_TIME =
      Values.OF_PLACE_AND_TIME
          .list()
          .then((components, place) -> new Vec(components))
          .describedAs("vector of x, y, z, t");
  private static final Key<Vec> VELOCITY =
      Key.optional("velocity", OF_PLACE_AND_TIME, "of each node, by where it is now");
  private static final Key<Vec> DISPLACEMENT =
      Key.optional("displacement", OF_PLACE_AND_TIME, "of each node, by where it began");

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public SubsystemDescriptor.Role role() {
    return SubsystemDescriptor.Role.PRESCRIBED;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(VELOCITY, DISPLACEMENT);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return List.of(FieldDeclaration.vector(StandardFields.DISPLACEMENT));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    boolean byVelocity = entry.oneOf(List.of(VELOCITY, DISPLACEMENT)) == VELOCITY;
    if (byVelocity && !equations.context().analysis().hasTransientStage()) {
      throw entry
          .place(VELOCITY)
          .error(
              "moves nothing where no time passes; solve in time, or give heat a velocity to carry"
                  + " material through a fixed mesh");
    }
    Field field = equations.fields().get(StandardFields.DISPLACEMENT);
    Vec given = equations.input().vector(entry, byVelocity ? VELOCITY : DISPLACEMENT);
    equations.form().watch(equations.elements(), given.sum());
    AssemblyContext assemblyContext =
        byVelocity
            ? equations.geometry().undeformed().displacedBy(field.vector())
            : equations.geometry().undeformed();
    DerivedField values =
        DerivedField.atNodes(
            field.name(),
            given,
            assemblyContext,
            equations.elements(),
            field.space(),
            equations.geometry().kinematics());
    DoubleAccumulator worst = new DoubleAccumulator(Math::max, 0);
    equations
        .fields()
        .prescribeAll(
            byVelocity ? state -> integrate(values, state, worst::accumulate) : values.values());
    if (byVelocity) {
      equations
          .outputs()
          .addDiagnostic(formulation -> state -> unresolved(entry.place(VELOCITY), worst.get()));
    }
  }

  private static List<Warning> unresolved(Place place, double error) {
    return error <= NOTABLE
        ? List.of()
        : List.of(
            Warning.at(
                place,
                "tolerance",
                error,
                "the tolerance was not met in following this velocity, which varies too fast within"
                    + " a step: the error was "
                    + Numbers.rounded(100 * error, 2)
                    + "% of a step's movement; shorten the steps"));
  }

  /**
   * Integrates the velocity over a step, doubling the Runge-Kutta substeps until they agree. {@code
   * missed} is told the relative error if that stays above the tolerance.
   */
  private static double[] integrate(DerivedField velocity, State state, DoubleConsumer missed) {
    int size = velocity.field().size();
    double[] start =
        state.previous().size() == 0 ? new double[size] : state.previous().slice(0, size).toArray();
    if (state.scalar(Scalar.TIME) == state.scalar(Scalar.PREVIOUS_TIME)) {
      return start;
    }
    Segment whole = new Segment("", 0, size, 1, Segment.Kind.MAGNITUDE);
    double[] first = rungeKutta(velocity, state, start, 1);
    double[] coarse = first;
    for (int parts = 2; ; parts *= 2) {
      double[] fine = rungeKutta(velocity, state, start, parts);
      double error = whole.distance(fine, coarse);
      if (error <= 15 * TOLERANCE * whole.distance(fine, start)) {
        return fine;
      } else if (parts == PART_LIMIT) {
        // A node may end a step where it began, so a rough estimate of its path gives the scale a
        // lower bound.
        double moved =
            Math.max(whole.distance(fine, start), NOTABLE * whole.distance(first, start));
        missed.accept(error > Roundoff.of(whole, fine) ? error / moved : 0);
        return fine;
      }
      coarse = fine;
    }
  }

  private static double[] rungeKutta(
      DerivedField velocity, State state, double[] start, int parts) {
    BiFunction<Double, double[], double[]> at =
        (time, displacement) -> {
          Map<Scalar, Double> scalars = new HashMap<>(state.scalars());
          scalars.put(Scalar.TIME, time);
          return velocity.values().apply(State.steady(Doubles.adopt(displacement), scalars));
        };
    double step = (state.scalar(Scalar.TIME) - state.scalar(Scalar.PREVIOUS_TIME)) / parts;
    double[] moved = start;
    for (int part = 0; part < parts; part++) {
      double time = state.scalar(Scalar.PREVIOUS_TIME) + part * step;
      // The stages lie just inside the substep, so that a velocity which jumps at its end is
      // integrated exactly.
      double[] first = at.apply(time + 1e-10 * step, moved);
      double[] second = at.apply(time + step / 2, Vectors.plus(moved, step / 2, first));
      double[] third = at.apply(time + step / 2, Vectors.plus(moved, step / 2, second));
      double[] last = at.apply(time + (1 - 1e-10) * step, Vectors.plus(moved, step, third));
      moved =
          Vectors.plus(
              Vectors.plus(moved, step / 6, Vectors.plus(first, 1, last)),
              step / 3,
              Vectors.plus(second, 1, third));
    }
    return moved;
  }
}
