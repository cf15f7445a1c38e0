package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.solve.Kinks;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the coordinator must know of a subsystem's ways.
 *
 * @param kinks among its unknowns
 * @param eventTimes present if it may change between steps: times that a step must land on,
 *     ascending
 * @param stored the sizes of those of its stored values that a restart cannot do without
 * @param solvedAtStart whether it is solved for at the starting time, though some field of it has a
 *     rate
 * @param wholeSteps see {@code NonlinearSystem.takesWholeSteps}
 * @param activeSet see {@code NonlinearSystem.smoothPart}
 * @param undividedSteps whether it has a time rule of its own, which needs no damped start
 * @param throughFlow whether it is a flow that is forced towards an outlet. A steady solve starts
 *     with it alone, and may use Picard's method
 * @param linear whether its equations are, in its unknowns and its inputs
 */
public record Traits(
    boolean axisymmetric,
    List<Kinks> kinks,
    Optional<Doubles> eventTimes,
    Map<String, Integer> stored,
    boolean solvedAtStart,
    boolean wholeSteps,
    boolean activeSet,
    boolean undividedSteps,
    boolean throughFlow,
    boolean linear) {
  public static final Traits PLAIN =
      new Traits(
          false, List.of(), Optional.empty(), Map.of(), false, false, false, false, false, false);

  /** See {@link Kinks#confine}. */
  public boolean confine(double[] from, double[] to, int offset) {
    boolean passed = false;
    for (Kinks each : kinks) {
      passed |= each.confine(from, to, offset);
    }
    return passed;
  }
}
