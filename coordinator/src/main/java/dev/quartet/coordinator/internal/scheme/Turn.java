package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.Goal;
import java.util.List;
import java.util.function.Supplier;

/** A solve of some subsystems while all others stand still. */
interface Turn {
  List<Network.Station> stations();

  /** Reads what it needs from the solution now; the runnable finishes and writes the result. */
  Runnable begin(Interval interval, Solution solution, Goal goal);

  /** The turn of one subsystem, which its own actor solves. */
  record Solo(Network network, Network.Station station) implements Turn {
    @Override
    public List<Network.Station> stations() {
      return List.of(station);
    }

    @Override
    public Runnable begin(Interval interval, Solution solution, Goal goal) {
      Supplier<Command.Solved> answer =
          station
              .peer()
              .ask(new Command.Solve(interval, network.state(station, solution.values()), goal));
      return () -> {
        Command.Solved solved = answer.get();
        network.linearIterations().addAndGet(solved.linearIterations());
        solution.set(station, solved);
      };
    }
  }
}
