package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.nonlinear.Kinks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the coordinator must know of a subsystem's ways.
 *
 * @param kinks among its unknowns
 * @param eventTimes present if it may change between steps: times that a step must land on,
 *     ascending
 * @param stored the sizes of those of its stored values that a restart cannot do without
 * @param linear whether its equations are, in its unknowns and its inputs
 */
public record SubsystemTraits(
    boolean axisymmetric,
    List<Kinks> kinks,
    Optional<Doubles> eventTimes,
    Map<String, Integer> stored,
    Set<SolverHint> hints,
    boolean linear) {
  public static final SubsystemTraits PLAIN =
      new SubsystemTraits(false, List.of(), Optional.empty(), Map.of(), Set.of(), false);

  public boolean has(SolverHint hint) {
    return hints.contains(hint);
  }

  /** See {@link Kinks#stopAtKinks}. */
  public boolean stopAtKinks(double[] from, double[] to, int offset) {
    boolean passed = false;
    for (Kinks each : kinks) {
      passed |= each.stopAtKinks(from, to, offset);
    }
    return passed;
  }
}
