package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.function.Supplier;

/** A solve of some subsystems, with the fields of all others kept fixed. */
interface PartitionedSolve {
  List<CoupledSystem.Handle> subsystems();

  /**
   * Reads its inputs from the solution at once. The runnable completes the solve and writes the
   * result.
   */
  Runnable begin(Interval interval, Solution solution, SolverSettings settings);

  /** The solve of one subsystem, which runs in that subsystem's actor. */
  record Single(CoupledSystem system, CoupledSystem.Handle subsystem) implements PartitionedSolve {
    @Override
    public List<CoupledSystem.Handle> subsystems() {
      return List.of(subsystem);
    }

    @Override
    public Runnable begin(Interval interval, Solution solution, SolverSettings settings) {
      system
          .sink()
          .activity()
          .accept(
              (subsystem.descriptor().external() ? "waiting for " : "solving ") + subsystem.name());
      Supplier<Command.Solved> answer =
          subsystem
              .peer()
              .ask(
                  new Command.Solve(
                      interval, system.state(subsystem, solution.values()), settings));
      return () -> {
        Command.Solved solved = answer.get();
        system.linearIterations().addAndGet(solved.linearIterations());
        system.solverFallbacks().addAll(subsystem.name(), solved.solverFallbacks());
        solution.set(subsystem, solved);
        system
            .sink()
            .lastIterate()
            .set(subsystem.descriptor(), solution.values(), subsystem.offset());
      };
    }
  }
}
