package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One pass over the partitioned solves, in sequence (Gauss-Seidel) or in parallel (Jacobi). One
 * pass for each step is the staggered scheme.
 */
record CouplingIteration(CoupledSystem system, List<PartitionedSolve> solves, boolean parallel)
    implements Scheme {
  /** The inputs that one solve takes from another. */
  static Stream<Input> connections(PartitionedSolve from, PartitionedSolve to) {
    return to.subsystems().stream()
        .flatMap(subsystem -> subsystem.descriptor().inputs().stream())
        .filter(
            input ->
                input.coupled()
                    && from.subsystems().stream()
                        .anyMatch(subsystem -> subsystem.name().equals(input.provider())));
  }

  /**
   * The inputs that are read before this pass has updated them. The coupling has converged when
   * they no longer change.
   */
  List<Input> lagging() {
    List<Input> lagging = new ArrayList<>();
    for (int reader = 0; reader < solves.size(); reader++) {
      for (int provider = parallel ? 0 : reader; provider < solves.size(); provider++) {
        if (provider != reader) {
          connections(solves.get(provider), solves.get(reader)).forEach(lagging::add);
        }
      }
    }
    return lagging;
  }

  @Override
  public void solve(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    run(interval, solution, settings);
    observer.accept(RelativeChange.NONE);
  }

  @Override
  public boolean iterates() {
    return lagging().isEmpty();
  }

  void run(Interval interval, Solution solution, SolverSettings settings) {
    if (parallel) {
      solves.stream()
          .map(solve -> solve.begin(interval, solution, settings))
          .toList()
          .forEach(Runnable::run);
    } else {
      solves.forEach(solve -> solve.begin(interval, solution, settings).run());
    }
  }
}
