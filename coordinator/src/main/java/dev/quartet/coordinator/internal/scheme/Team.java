package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.solve.Unknowns;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.IntList;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Subsystems that are solved together, with their unknowns one after another in a joint vector. */
final class Team {
  private final List<Network.Station> stations;
  private final Map<String, Integer> offsets = new HashMap<>();
  private int size;

  Team(List<Network.Station> stations) {
    this.stations = stations;
    for (Network.Station station : stations) {
      offsets.put(station.name(), size);
      size += station.blueprint().unknowns();
    }
  }

  List<Network.Station> stations() {
    return stations;
  }

  int offset(Network.Station station) {
    return requireNonNull(offsets.get(station.name()));
  }

  List<Segment> segments() {
    return stations.stream()
        .flatMap(
            station ->
                station.blueprint().segments().stream()
                    .map(own -> own.movedTo(offset(station) + own.offset())))
        .toList();
  }

  /** Their nodes are numbered on through the meshes. */
  Unknowns unknowns() {
    IntList sites = new IntList();
    Map<Mesh, Integer> firstSites = new HashMap<>();
    for (Network.Station station : stations) {
      Blueprint blueprint = station.blueprint();
      int taken = firstSites.keySet().stream().mapToInt(Mesh::nodeCount).sum();
      int first = firstSites.computeIfAbsent(blueprint.domain().mesh(), mesh -> taken);
      IntStream.range(0, blueprint.unknowns())
          .map(blueprint.sites())
          .forEach(site -> sites.add(site < 0 ? site : first + site));
    }
    return new Unknowns(
        segments(),
        sites::get,
        stations.stream()
            .mapToInt(station -> station.blueprint().forSolvers().dimension())
            .max()
            .orElseThrow());
  }

  boolean confine(double[] from, double[] to) {
    boolean passed = false;
    for (Network.Station station : stations) {
      passed |= station.blueprint().traits().confine(from, to, offset(station));
    }
    return passed;
  }

  /** One subsystem's stretch of a joint vector. */
  Doubles share(Network.Station station, double[] joint) {
    return Doubles.adopt(
        Arrays.copyOfRange(
            joint, offset(station), offset(station) + station.blueprint().unknowns()));
  }

  /** The joint vector, out of the unknowns of the whole run. */
  double[] pick(double[] all) {
    int first = stations.get(0).offset();
    double[] joint = Arrays.copyOfRange(all, first, first + size);
    stations.stream()
        .skip(1)
        .forEach(
            station ->
                System.arraycopy(
                    all, station.offset(), joint, offset(station), station.blueprint().unknowns()));
    return joint;
  }

  void spread(double[] joint, double[] all) {
    stations.forEach(
        station ->
            System.arraycopy(
                joint, offset(station), all, station.offset(), station.blueprint().unknowns()));
  }

  /** The derivative of one subsystem's state by the joint vector. */
  SparseMatrix stateMap(Network.Station station) {
    Blueprint blueprint = station.blueprint();
    Triplets map = new Triplets();
    map.addIdentity(0, offset(station), blueprint.unknowns());
    for (Input input : blueprint.inputs()) {
      Integer provider = offsets.get(input.provider());
      if (input.coupled() && provider != null) {
        int column = provider + input.providerOffset();
        input
            .map()
            .ifPresentOrElse(
                block ->
                    map.add(
                        input.offset(),
                        column,
                        block.matrix().perComponent(input.size() / block.matrix().rowCount())),
                () -> map.addIdentity(input.offset(), column, input.size()));
      }
    }
    return map.toMatrix(blueprint.stateSize(), size);
  }
}
