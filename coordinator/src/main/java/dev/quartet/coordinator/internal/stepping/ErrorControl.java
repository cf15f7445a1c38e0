package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import java.util.HashMap;
import java.util.Map;

/** Weighs the estimated error of a step, field by field; the most demanding one decides. */
final class ErrorControl {
  /** A uniform field is measured against this share of the furthest it has been from its start. */
  private static final double UNIFORM_FLOOR = 0.03;

  private final CoupledSystem system;

  private final Doubles origin;
  private final double[] start;

  private final Map<String, Double> travels;

  ErrorControl(CoupledSystem system, IntegratorState.Scales scales) {
    this.system = system;
    origin = scales.start();
    start = origin.toArray();
    travels = new HashMap<>(scales.travels());
  }

  IntegratorState.Scales scales() {
    return new IntegratorState.Scales(origin, Map.copyOf(travels));
  }

  void accept(Solution solution) {
    system.evolving().forEach(field -> travel(field, solution));
  }

  /**
   * Rejected steps count too: they show the size of what is coming to a field that is still at
   * rest.
   */
  private double travel(Segment field, Solution solution) {
    return travels.merge(field.label(), field.distance(solution.values(), start), Math::max);
  }

  /** The largest error as a multiple of what is allowed, and its field. */
  RelativeChange weigh(double[] error, Solution solution, int order, double tolerance) {
    RelativeChange worst = RelativeChange.NONE;
    for (CoupledSystem.Handle subsystem : system.subsystems()) {
      SubsystemDescriptor descriptor = subsystem.descriptor();
      for (int i = 0; i < descriptor.segments().size(); i++) {
        Segment field = system.segments().get(subsystem.firstSegment() + i);
        if (system.evolving().contains(field)) {
          double travel = travel(field, solution);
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
