package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.nonlinear.Kinks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The properties of a subsystem that affect how it is solved.
 *
 * @param kinks the unknowns whose equations are piecewise linear
 * @param eventTimes present if it has discrete events: the times that a step must end at, ascending
 * @param stored the sizes of the stored values that a restart needs
 * @param linear whether its equations are linear in its unknowns and its inputs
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
