package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One round of turns, one after another or side by side: by itself, the staggered scheme. */
record Sweep(Network network, List<Turn> turns, boolean parallel) implements Scheme {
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
   * The inputs that are read before this round has renewed them. When they stand still, all agree.
   */
  List<Input> lagging() {
    List<Input> lagging = new ArrayList<>();
    for (int reader = 0; reader < turns.size(); reader++) {
      for (int provider = parallel ? 0 : reader; provider < turns.size(); provider++) {
        if (provider != reader) {
          wires(turns.get(provider), turns.get(reader)).forEach(lagging::add);
        }
      }
    }
    return lagging;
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
    if (parallel) {
      turns.stream()
          .map(turn -> turn.begin(interval, solution, goal))
          .toList()
          .forEach(Runnable::run);
    } else {
      turns.forEach(turn -> turn.begin(interval, solution, goal).run());
    }
  }
}
