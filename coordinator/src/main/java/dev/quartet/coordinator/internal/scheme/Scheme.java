package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.acceleration.Accelerator;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Solves one interval for some subsystems together. */
public interface Scheme {
  /**
   * Improves a solution in place, or throws {@link SolveFailure} and leaves it spoilt.
   *
   * @param observer hears of each iteration of the outermost loop
   */
  void solve(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer);

  /**
   * Whether the solution that it is handed is only a guess, which the answer does not depend on.
   */
  default boolean iterates() {
    return true;
  }

  /**
   * What a scheme has learnt from the steps so far.
   *
   * @param fields those that it accelerates
   * @param lastDuration of the last interval; 0 if no time passed in it
   */
  record AcceleratorState(List<String> fields, double lastDuration, Accelerator.History history) {}

  default Optional<AcceleratorState> acceleratorState() {
    return Optional.empty();
  }

  /** Takes up what applies of that, since a restart may have changed the scheme. */
  default void learn(AcceleratorState acceleratorState) {}

  /** The scheme that a stage asks for, over some of the subsystems; the others stay as they are. */
  static Scheme of(
      Stage stage,
      CoupledSystem system,
      List<CoupledSystem.Handle> subsystems,
      boolean steady,
      SolveOrder solveOrder) {
    List<PartitionedSolve> sequence = solveOrder.inOrder(subsystems, stage, steady);
    if (sequence.size() == 1 && sequence.get(0) instanceof MonolithicSolve joint) {
      return joint;
    }
    CouplingIteration couplingIteration =
        new CouplingIteration(system, sequence, stage.coupling().parallel());
    // An interface that lags by a step is unstable, so one that still does is iterated.
    boolean staggered =
        stage.scheme() == Stage.Scheme.STAGGERED
            && !steady
            && couplingIteration.lagging().stream()
                .noneMatch(input -> input.strength() == Input.Strength.RIGID);
    if (staggered || couplingIteration.lagging().isEmpty()) {
      return couplingIteration;
    }
    // Nothing is known of an irradiation or an external code's fields until they are solved for
    // once, and zero may be far off.
    List<PartitionedSolve> unheard =
        sequence.stream()
            .filter(
                solve ->
                    steady
                        && solveOrder.isUnheardOf(solve)
                        && couplingIteration.lagging().stream()
                            .anyMatch(
                                input -> input.provider().equals(solve.subsystems().get(0).name())))
            .toList();
    return new FixedPointIteration(system, couplingIteration, stage.coupling(), unheard);
  }
}
