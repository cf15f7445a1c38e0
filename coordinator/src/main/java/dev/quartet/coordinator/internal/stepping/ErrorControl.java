package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.HashMap;
import java.util.Map;

/** Weighs the estimated error of a step, field by field; the most demanding one decides. */
final class ErrorControl {
  /** A uniform field is measured against this share of the furthest it has been from its start. */
  private static final double UNIFORM_FLOOR = 0.03;

  private final Network network;

  private final Doubles origin;
  private final double[] start;

  private final Map<String, Double> travels;

  ErrorControl(Network network, March.Scales scales) {
    this.network = network;
    origin = scales.start();
    start = origin.toArray();
    travels = new HashMap<>(scales.travels());
  }

  March.Scales scales() {
    return new March.Scales(origin, Map.copyOf(travels));
  }

  void accept(Solution solution) {
    network.evolving().forEach(field -> travel(field, solution));
  }

  /**
   * Rejected steps count too: they show the size of what is coming to a field that is still at
   * rest.
   */
  private double travel(Segment field, Solution solution) {
    return travels.merge(field.label(), field.distance(solution.values(), start), Math::max);
  }

  /** The largest error as a multiple of what is allowed, and its field. */
  Change weigh(double[] error, Solution solution, int order, double tolerance) {
    Change worst = Change.NONE;
    for (Network.Station station : network.stations()) {
      Blueprint blueprint = station.blueprint();
      for (int i = 0; i < blueprint.segments().size(); i++) {
        Segment field = network.segments().get(station.firstSegment() + i);
        if (network.evolving().contains(field)) {
          double travel = travel(field, solution);
          double scale = Math.max(field.spread(solution.values()), UNIFORM_FLOOR * travel);
          double allowed = tolerance * scale + 100 * solution.noise()[station.firstSegment() + i];
          double size = field.rms(error) / Math.pow(blueprint.substeps(), order);
          worst =
              size > worst.relative() * allowed ? new Change(size / allowed, field.label()) : worst;
        }
      }
    }
    return worst;
  }
}
