package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Gatherer;
import dev.quartet.coordinator.internal.peer.Linearisation;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.FloatingBody;
import dev.quartet.numerics.internal.solve.Jacobian;
import dev.quartet.numerics.internal.solve.LinearChoice;
import dev.quartet.numerics.internal.solve.LinearSolver;
import dev.quartet.numerics.internal.solve.Tangent;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Has the subsystems send their sparse rows, and solves with them as one matrix. */
final class GatheredJacobian implements JointJacobian {
  private final Team team;
  private final Workers workers;
  private final List<Network.Station> dense;
  private final Gatherer gatherer;
  private final LinearSolver solver;

  GatheredJacobian(Team team, Network network) {
    this.team = team;
    workers = network.workers();
    dense =
        team.stations().stream()
            .filter(station -> station.blueprint().role() == Blueprint.Role.PARTLY_DENSE)
            .toList();
    gatherer = new Gatherer(() -> team.stations().stream().map(team::stateMap).toList(), workers);
    solver = new LinearSolver(team.unknowns(), workers, network.linearIterations()::addAndGet);
  }

  @Override
  public Tangent at(
      Interval interval, Function<Network.Station, Doubles> states, LinearChoice linear) {
    List<Linearisation> parts =
        Network.ask(
            team.stations(), station -> new Command.Linearise(interval, states.apply(station)));
    List<FloatingBody> bodies = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      int offset = team.offset(team.stations().get(i));
      parts.get(i).bodies().forEach(body -> bodies.add(body.movedBy(offset)));
    }
    return solver.tangent(
        new Jacobian(
            gatherer.gather(parts.stream().map(Linearisation::jacobian).toList()),
            dense.isEmpty() ? Optional.empty() : Optional.of(this::denseTimes),
            workers),
        Doubles.adopt(Doubles.join(parts.stream().map(Linearisation::noise).toList())),
        linear,
        bodies);
  }

  private double[] denseTimes(double[] direction) {
    double[] product = new double[direction.length];
    Iterator<Doubles> parts =
        Network.ask(dense, station -> new Command.Apply(team.share(station, direction))).iterator();
    dense.forEach(station -> parts.next().copyTo(product, team.offset(station)));
    return product;
  }
}
