package dev.quartet.formats.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;

/** Compares Jacobians with central finite differences of the residual. */
public final class Jacobians {
  /** The time step in which the equations are evaluated. */
  public static final Interval STEP =
      Interval.steady(0, Map.of()).between(0.2, 0.5, 0.3, TimeRule.TRAPEZOID);

  private Jacobians() {}

  /**
   * Checks every subsystem of a case, at a random state and in a random direction whose entries are
   * up to {@code size}.
   */
  public static void assertMatches(Case plan, double size) {
    Random random = new Random(11);

    for (SubsystemInstance instance : plan.instances()) {
      int count = instance.descriptor().stateSize();
      double[] state = random.doubles(count, 0, size).toArray();
      double[] direction = random.doubles(count, -size, size).toArray();
      double[] before = random.doubles(count, 0, size).toArray();
      // A wide range at the start keeps the bounding diffusion off, whose strength is taken as
      // given.
      instance.descriptor().segments().stream()
          .filter(field -> field.kind() == Segment.Kind.POTENTIAL && field.size() > 1)
          .forEach(
              field -> {
                before[field.offset()] = 0;
                before[field.offset() + 1] = size;
              });
      // The correction that makes a velocity free of divergence is taken as given too.
      int first = instance.descriptor().unknowns();
      for (Input input : instance.descriptor().inputs()) {
        if (input.field().equals("velocity")) {
          Arrays.fill(direction, first, first + input.size(), 0);
        }
        first += input.size();
      }
      SubsystemHistory history = SubsystemHistory.atRest(Doubles.adopt(before));
      DoubleFunction<TrialState> at =
          step ->
              new TrialState(STEP, Doubles.adopt(Vectors.plus(state, step, direction)), history);
      double[] difference =
          Vectors.times(
              0.5e6,
              Vectors.minus(
                  instance.subsystem().residual(at.apply(1e-6)),
                  instance.subsystem().residual(at.apply(-1e-6))));
      double largest = Arrays.stream(difference).map(Math::abs).max().orElseThrow();
      // Where viscosity follows the shear rate, the Jacobian is exact once the state has stopped
      // changing.
      instance.subsystem().jacobian(at.apply(0));
      double[] product =
          instance.subsystem().jacobian(at.apply(0)).times(direction, Workers.SERIAL);
      Vectors.addTo(
          product,
          1,
          instance
              .subsystem()
              .matrixFreeTimes(Doubles.adopt(Arrays.copyOf(direction, product.length))));
      assertThat(product)
          .as(instance.descriptor().name())
          .containsExactly(difference, within(1e-7 * largest));
    }
  }

  /** The Jacobian times a direction, less the central difference. */
  public static double[] error(
      SubsystemInstance instance, double[] state, double[] direction, SubsystemHistory history) {
    DoubleFunction<TrialState> at =
        step -> new TrialState(STEP, Doubles.adopt(Vectors.plus(state, step, direction)), history);
    Subsystem subsystem = instance.subsystem();
    subsystem.jacobian(at.apply(0));
    return Vectors.plus(
        subsystem.jacobian(at.apply(0)).times(direction, Workers.SERIAL),
        -0.5e6,
        Vectors.minus(subsystem.residual(at.apply(1e-6)), subsystem.residual(at.apply(-1e-6))));
  }
}
