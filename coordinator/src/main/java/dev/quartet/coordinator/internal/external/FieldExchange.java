package dev.quartet.coordinator.internal.external;

import dev.quartet.fem.internal.mapping.InterpolationSource;
import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Maps fields between a participant's points and the nodes of the case. */
final class FieldExchange {
  private final int pointCount;
  private final Map<ExternalPort.ExchangedField, UnaryOperator<double[]>> outward = new HashMap<>();
  private final Map<ExternalPort.ExchangedField, UnaryOperator<double[]>> inward = new HashMap<>();

  /**
   * Throws {@link BadMesh} if the participant's mesh is invalid, or does not overlap the case's.
   */
  FieldExchange(ExternalPort port, ParticipantMesh own, Workers workers) {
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
    BoundingBox theirExtent =
        BoundingBox.of(
            dimension, pointCount, (point, axis) -> coordinates.get(point * dimension + axis));
    Map<MappingKind, Transfer> interpolations = new EnumMap<>(MappingKind.class);
    for (ExternalPort.ExchangedField traded : port.reads()) {
      if (traded.mappingKind() == MappingKind.DENSITY && theirs.isPresent()) {
        Transfer transfer =
            Transfer.between(
                ours, theirs.get(), traded.mappingKind(), port.axisymmetric(), workers);
        SparseMatrix toPoints = theirs.get().toNodes();
        outward.put(traded, values -> toPoints.times(transfer.apply(values, workers), workers));
      } else {
        Transfer transfer =
            interpolations.computeIfAbsent(
                traded.mappingKind(),
                mappingKind ->
                    Transfer.toPoints(
                        InterpolationSource.of(ours),
                        pointCount,
                        point -> coordinates.slice(point * dimension, dimension).toArray(),
                        mappingKind,
                        workers));
        requireCover(transfer, traded, ours.extent(), theirExtent);
        outward.put(traded, values -> transfer.apply(values, workers));
      }
    }
    for (ExternalPort.ExchangedField traded : port.provides()) {
      Space target = traded.field().space();
      Transfer transfer =
          theirs
              .map(
                  space ->
                      Transfer.between(
                          space, target, traded.mappingKind(), port.axisymmetric(), workers))
              .orElseGet(
                  () ->
                      Transfer.toPoints(
                          InterpolationSource.ofPoints(dimension, coordinates),
                          target.size(),
                          target::point,
                          traded.mappingKind(),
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

  /**
   * A state field is extrapolated beyond its mesh, which is unreliable if most points lie outside.
   */
  private static void requireCover(
      Transfer transfer,
      ExternalPort.ExchangedField traded,
      BoundingBox source,
      BoundingBox target) {
    if (traded.mappingKind() == MappingKind.STATE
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

  double[] toParticipant(ExternalPort.ExchangedField traded, double[] values) {
    return outward.getOrDefault(traded, UnaryOperator.identity()).apply(values);
  }

  double[] fromParticipant(ExternalPort.ExchangedField traded, double[] values) {
    return inward.getOrDefault(traded, UnaryOperator.identity()).apply(values);
  }
}
