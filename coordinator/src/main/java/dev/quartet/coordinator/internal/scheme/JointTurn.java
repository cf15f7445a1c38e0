package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.Newton;
import dev.quartet.numerics.internal.solve.NonlinearSystem;
import dev.quartet.numerics.internal.solve.Tangent;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** One Newton iteration over several subsystems, whose actors evaluate their rows side by side. */
final class JointTurn implements Turn, Scheme {
  private final Network network;
  private final Team team;
  private final JointJacobian jacobian;
  private final Newton newton;

  JointTurn(Network network, List<Network.Station> stations, Stage.JacobianForm form) {
    this.network = network;
    team = new Team(stations);
    jacobian =
        switch (form) {
          case GATHERED -> new GatheredJacobian(team, network);
          case BLOCK -> new BlockJacobian(team, network);
        };
    newton = new Newton(team.segments());
  }

  @Override
  public List<Network.Station> stations() {
    return team.stations();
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
    double[] found = newton.solve(system(interval, all, goal), team.pick(all), goal, observer);
    team.spread(found, all);
    if (all != result.values()) {
      team.spread(found, result.values());
    }
    network.derive(stations(), interval, all, result);
    double[] noise = newton.noise();
    int next = 0;
    for (Network.Station station : stations()) {
      int count = station.blueprint().segments().size();
      System.arraycopy(noise, next, result.noise(), station.firstSegment(), count);
      next += count;
    }
  }

  private NonlinearSystem system(Interval interval, double[] all, Goal goal) {
    return new NonlinearSystem() {
      private final Map<String, Doubles> states = new HashMap<>();
      private double[] latest = {};

      @Override
      public double[] residual(double[] unknowns) {
        return Doubles.join(
            Network.ask(
                stations(), station -> new Command.Evaluate(interval, state(station, unknowns))));
      }

      @Override
      public Tangent linearise(double[] unknowns) {
        return jacobian.at(interval, station -> state(station, unknowns), goal.linear());
      }

      @Override
      public Tangent freeze(double[] unknowns) {
        return jacobian.at(
            interval.forPicard(), station -> state(station, unknowns), goal.linear());
      }

      /** Newton's method linearises where it has just evaluated. */
      private Doubles state(Network.Station station, double[] unknowns) {
        if (latest != unknowns) {
          latest = unknowns;
          states.clear();
          team.spread(unknowns, all);
          stations().forEach(each -> states.put(each.name(), network.state(each, all)));
        }
        return requireNonNull(states.get(station.name()));
      }

      @Override
      public boolean isLinear() {
        return stations().stream().allMatch(station -> station.blueprint().traits().linear());
      }

      @Override
      public boolean takesWholeSteps() {
        return stations().stream()
            .anyMatch(station -> station.blueprint().traits().has(SolverHint.FULL_NEWTON_STEPS));
      }

      @Override
      public Optional<NonlinearSystem> smoothPart() {
        boolean activeSet =
            stations().stream()
                .anyMatch(station -> station.blueprint().traits().has(SolverHint.ACTIVE_SET));
        return activeSet && !interval.isSmooth()
            ? Optional.of(system(interval.smooth(), all, goal))
            : Optional.empty();
      }

      @Override
      public boolean confine(double[] from, double[] to) {
        return team.confine(from, to);
      }
    };
  }
}
