package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import java.util.HashMap;
import java.util.Map;

/**
 * Compares the estimated local error of a step with the tolerance, field by field. The worst field
 * decides.
 */
final class ErrorControl {
  /** The scale of a uniform field is this share of its largest distance from its initial value. */
  private static final double UNIFORM_FLOOR = 0.03;

  private final CoupledSystem system;

  private final Doubles origin;
  private final double[] start;

  private final Map<String, Double> excursions;

  ErrorControl(CoupledSystem system, IntegratorState.Scales scales) {
    this.system = system;
    origin = scales.start();
    start = origin.toArray();
    excursions = new HashMap<>(scales.excursions());
  }

  IntegratorState.Scales scales() {
    return new IntegratorState.Scales(origin, Map.copyOf(excursions));
  }

  void accept(Solution solution) {
    system.evolving().forEach(field -> updateExcursion(field, solution));
  }

  /**
   * Updates a field's largest distance from its initial value. Rejected steps count too, since they
   * give a scale to a field that is still at rest.
   */
  private double updateExcursion(Segment field, Solution solution) {
    return excursions.merge(field.label(), field.distance(solution.values(), start), Math::max);
  }

  /** Returns the largest error as a multiple of the allowed one, and its field. */
  RelativeChange worstRelativeError(
      double[] error, Solution solution, int order, double tolerance) {
    RelativeChange worst = RelativeChange.NONE;
    for (CoupledSystem.Handle subsystem : system.subsystems()) {
      SubsystemDescriptor descriptor = subsystem.descriptor();
      for (int i = 0; i < descriptor.segments().size(); i++) {
        Segment field = system.segments().get(subsystem.firstSegment() + i);
        if (system.evolving().contains(field)) {
          double travel = updateExcursion(field, solution);
          double scale = Math.max(field.spread(solution.values()), UNIFORM_FLOOR * travel);
          double allowed = tolerance * scale + 100 * solution.noise()[subsystem.firstSegment() + i];
          double size = field.rms(error) / Math.pow(descriptor.substeps(), order);
          worst =
              size > worst.relative() * allowed
                  ? new RelativeChange(size / allowed, field.label())
                  : worst;
        }
      }
    }
    return worst;
  }
}
