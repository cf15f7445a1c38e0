package dev.quartet.coordinator.internal.external;

import dev.quartet.fem.internal.mapping.Nature;
import dev.quartet.fem.internal.mapping.Source;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.Extent;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.subsystem.Port;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The points that a participant trades fields at, and the maps between those and the case's. */
final class Exchange {
  private final int pointCount;
  private final Map<Port.Traded, UnaryOperator<double[]>> outward = new HashMap<>();
  private final Map<Port.Traded, UnaryOperator<double[]>> inward = new HashMap<>();

  /** Throws {@link BadMesh} if the participant's mesh makes no sense, or lies elsewhere. */
  Exchange(Port port, OwnMesh own, Workers workers) {
    Space ours = port.space();
    if (own.isEmpty()) {
      pointCount = ours.size();
      port.provides().stream()
          .filter(traded -> traded.field().space().isPerElement())
          .forEach(
              traded ->
                  inward.put(
                      traded,
                      values ->
                          traded.field().space().meansOf(ours.toNodes().times(values, workers))));
      return;
    }
    int dimension = ours.mesh().dimension();
    Doubles coordinates = own.coordinates(dimension);
    Optional<Space> theirs = own.space(dimension, coordinates);
    pointCount = coordinates.size() / dimension;
    Extent theirExtent =
        Extent.of(
            dimension, pointCount, (point, axis) -> coordinates.get(point * dimension + axis));
    Map<Nature, Transfer> interpolations = new EnumMap<>(Nature.class);
    for (Port.Traded traded : port.reads()) {
      if (traded.nature() == Nature.DENSITY && theirs.isPresent()) {
        Transfer transfer =
            Transfer.between(ours, theirs.get(), traded.nature(), port.axisymmetric(), workers);
        SparseMatrix toPoints = theirs.get().toNodes();
        outward.put(traded, values -> toPoints.times(transfer.apply(values, workers), workers));
      } else {
        Transfer transfer =
            interpolations.computeIfAbsent(
                traded.nature(),
                nature ->
                    Transfer.toPoints(
                        Source.of(ours),
                        pointCount,
                        point -> coordinates.slice(point * dimension, dimension).toArray(),
                        nature,
                        workers));
        requireCover(transfer, traded, ours.extent(), theirExtent);
        outward.put(traded, values -> transfer.apply(values, workers));
      }
    }
    for (Port.Traded traded : port.provides()) {
      Space target = traded.field().space();
      Transfer transfer =
          theirs
              .map(
                  space ->
                      Transfer.between(
                          space, target, traded.nature(), port.axisymmetric(), workers))
              .orElseGet(
                  () ->
                      Transfer.toPoints(
                          Source.ofPoints(dimension, coordinates),
                          target.size(),
                          target::point,
                          traded.nature(),
                          workers));
      requireCover(transfer, traded, theirExtent, ours.extent());
      Optional<SparseMatrix> used =
          theirs.map(
              space -> space.toNodes().transpose().perComponent(traded.field().components()));
      inward.put(
          traded,
          values ->
              transfer.apply(
                  used.map(selection -> selection.times(values, workers)).orElse(values), workers));
    }
  }

  /** A state is continued past the edge of its mesh, which is a guess if most points lie there. */
  private static void requireCover(
      Transfer transfer, Port.Traded traded, Extent source, Extent target) {
    if (traded.nature() == Nature.STATE
        && 2L * transfer.coveredCount() < transfer.matrix().rowCount()) {
      throw Transfer.mismatch(
          "overlap at less than half of the points that need " + traded.field().name(),
          source,
          target);
    }
  }

  int pointCount() {
    return pointCount;
  }

  double[] toParticipant(Port.Traded traded, double[] values) {
    return outward.getOrDefault(traded, UnaryOperator.identity()).apply(values);
  }

  double[] fromParticipant(Port.Traded traded, double[] values) {
    return inward.getOrDefault(traded, UnaryOperator.identity()).apply(values);
  }
}
