package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Gatherer;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.Newton;
import dev.quartet.numerics.internal.solve.NonlinearSystem;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.IntList;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One Newton iteration over several subsystems, whose actors evaluate their rows side by side. */
final class JointTurn implements Turn, Scheme {
  private final Network network;
  private final List<Network.Station> stations;

  /** Where each subsystem's unknowns start in the joint vector. */
  private final Map<String, Integer> offsets = new HashMap<>();

  private final List<Network.Station> dense;
  private final int size;
  private final Gatherer gatherer;
  private final Newton newton;

  JointTurn(Network network, List<Network.Station> stations) {
    this.network = network;
    this.stations = stations;
    dense =
        stations.stream()
            .filter(station -> station.blueprint().role() == Blueprint.Role.PARTLY_DENSE)
            .toList();
    List<Segment> segments = new ArrayList<>();
    IntList sites = new IntList();
    Map<Mesh, Integer> firstSites = new HashMap<>();
    for (Network.Station station : stations) {
      Blueprint blueprint = station.blueprint();
      int offset = sites.size();
      offsets.put(station.name(), offset);
      blueprint
          .segments()
          .forEach(segment -> segments.add(segment.movedTo(offset + segment.offset())));
      int taken = firstSites.keySet().stream().mapToInt(Mesh::nodeCount).sum();
      int first = firstSites.computeIfAbsent(blueprint.domain().mesh(), mesh -> taken);
      IntStream.range(0, blueprint.unknowns())
          .map(blueprint.sites())
          .forEach(site -> sites.add(site < 0 ? site : first + site));
    }
    size = sites.size();
    gatherer =
        new Gatherer(() -> stations.stream().map(this::stateMap).toList(), network.workers());
    newton = new Newton(segments, sites.toArray(), network.workers());
  }

  @Override
  public List<Network.Station> stations() {
    return stations;
  }

  @Override
  public Runnable begin(Interval interval, Solution solution, Goal goal) {
    double[] background = solution.values().clone();
    return () -> solve(interval, background, solution, goal, change -> {});
  }

  @Override
  public void solve(Interval interval, Solution solution, Goal goal, Consumer<Change> observer) {
    solve(interval, solution.values(), solution, goal, observer);
  }

  private void solve(
      Interval interval, double[] all, Solution result, Goal goal, Consumer<Change> observer) {
    double[] guess = new double[size];
    stations.forEach(
        station ->
            System.arraycopy(
                all,
                station.offset(),
                guess,
                offset(station.name()),
                station.blueprint().unknowns()));
    NonlinearSystem system =
        new NonlinearSystem() {
          @Override
          public Optional<UnaryOperator<double[]>> unassembled() {
            return dense.isEmpty() ? Optional.empty() : Optional.of(JointTurn.this::denseTimes);
          }

          @Override
          public double[] residual(double[] unknowns) {
            spread(unknowns, all);
            return Doubles.join(
                Network.ask(
                    stations,
                    station -> new Command.Evaluate(interval, network.state(station, all))));
          }

          @Override
          public Linearisation linearise(double[] unknowns) {
            spread(unknowns, all);
            List<Linearisation> parts =
                Network.ask(
                    stations,
                    station -> new Command.Linearise(interval, network.state(station, all)));
            return new Linearisation(
                gatherer.gather(parts.stream().map(Linearisation::jacobian).toList()),
                Doubles.adopt(Doubles.join(parts.stream().map(Linearisation::noise).toList())));
          }
        };
    double[] found = newton.solve(system, guess, goal, observer);
    spread(found, all);
    spread(found, result.values());
    network.derive(stations, interval, all, result);
    double[] noise = newton.noise();
    int next = 0;
    for (Network.Station station : stations) {
      int count = station.blueprint().segments().size();
      System.arraycopy(noise, next, result.noise(), station.firstSegment(), count);
      next += count;
    }
  }

  private double[] denseTimes(double[] direction) {
    double[] product = new double[size];
    Iterator<Doubles> parts =
        Network.ask(
                dense,
                station ->
                    new Command.Apply(
                        Doubles.adopt(
                            Arrays.copyOfRange(
                                direction,
                                offset(station.name()),
                                offset(station.name()) + station.blueprint().unknowns()))))
            .iterator();
    dense.forEach(station -> parts.next().copyTo(product, offset(station.name())));
    return product;
  }

  private void spread(double[] unknowns, double[] all) {
    stations.forEach(
        station ->
            System.arraycopy(
                unknowns,
                offset(station.name()),
                all,
                station.offset(),
                station.blueprint().unknowns()));
  }

  private int offset(String name) {
    return requireNonNull(offsets.get(name));
  }

  private SparseMatrix stateMap(Network.Station station) {
    Blueprint blueprint = station.blueprint();
    Triplets map = new Triplets();
    map.addIdentity(0, offset(station.name()), blueprint.unknowns());
    for (Input input : blueprint.inputs()) {
      if (input.coupled() && offsets.containsKey(input.provider())) {
        int column = offset(input.provider()) + input.providerOffset();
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
