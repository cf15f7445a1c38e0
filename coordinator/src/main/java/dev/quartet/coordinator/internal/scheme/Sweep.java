package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One round of turns: by itself, the staggered scheme. */
record Sweep(Network network, List<Turn> turns) implements Scheme {
  /** The inputs by which one turn feeds another's equations. */
  static Stream<Input> wires(Turn from, Turn to) {
    return to.stations().stream()
        .flatMap(station -> station.blueprint().inputs().stream())
        .filter(
            input ->
                input.coupled()
                    && from.stations().stream()
                        .anyMatch(station -> station.name().equals(input.provider())));
  }

  /**
   * The fields that are read before this round has renewed them. When they stand still, all agree.
   */
  List<Segment> lagging() {
    List<Segment> lagging = new ArrayList<>();
    for (int reader = 0; reader < turns.size(); reader++) {
      for (int provider = reader + 1; provider < turns.size(); provider++) {
        wires(turns.get(provider), turns.get(reader)).map(network::source).forEach(lagging::add);
      }
    }
    return lagging.stream().distinct().toList();
  }

  @Override
  public void solve(Interval interval, Solution solution, Goal goal, Consumer<Change> observer) {
    run(interval, solution, goal);
    observer.accept(Change.NONE);
  }

  @Override
  public boolean iterates() {
    return lagging().isEmpty();
  }

  void run(Interval interval, Solution solution, Goal goal) {
    turns.forEach(turn -> turn.begin(interval, solution, goal).run());
  }
}
