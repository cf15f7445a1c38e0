package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.acceleration.Accelerator;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.function.Consumer;

/** A coupling scheme: solves one interval for a set of subsystems. */
public interface Scheme {
  /**
   * Improves a solution in place. If it throws {@link SolveFailure}, the solution is no longer
   * usable.
   *
   * @param observer is told of each iteration of the outermost loop
   */
  void solve(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer);

  /**
   * Whether the solution that it is given is only an initial guess, which the answer does not
   * depend on.
   */
  default boolean iterates() {
    return true;
  }

  /**
   * What the acceleration carries from one step to the next.
   *
   * @param fields the fields that it accelerates
   * @param lastDuration the length of the last interval; 0 if that was steady
   */
  record AcceleratorState(List<String> fields, double lastDuration, Accelerator.History history) {}

  /** One for each loop that is accelerated. */
  default List<AcceleratorState> acceleratorStates() {
    return List.of();
  }

  /** Restores one of those states, unless a restart has changed the scheme. */
  default void restore(AcceleratorState acceleratorState) {}

  /** The scheme that a stage asks for, over some of the subsystems; the others stay as they are. */
  static Scheme of(
      Stage stage,
      CoupledSystem system,
      List<CoupledSystem.Handle> subsystems,
      boolean steady,
      SolveOrder solveOrder) {
    if (stage.scheme() == Stage.Scheme.STAGGERED && !steady) {
      // Here order and parallel decide which fields lag by a step, so they apply to all subsystems.
      Scheme whole = together(stage, system, subsystems, false, solveOrder);
      if (!(whole instanceof FixedPointIteration)) {
        return whole;
      }
    }
    return new ComponentSequence(
        new FieldGraph(subsystems)
            .components(stage).stream()
                .map(component -> together(stage, system, component, steady, solveOrder))
                .toList());
  }

  /** The scheme over some subsystems, without dividing them into components. */
  private static Scheme together(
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
    // An interface condition that lags by a step is unstable, so such a coupling is always
    // iterated.
    boolean staggered =
        stage.scheme() == Stage.Scheme.STAGGERED
            && !steady
            && couplingIteration.lagging().stream()
                .noneMatch(input -> input.strength() == Input.Strength.RIGID);
    if (staggered || couplingIteration.lagging().isEmpty()) {
      return couplingIteration;
    }
    // Irradiation and the fields of external codes have no initial value, and zero may be far off.
    // So they are solved for once at the start.
    List<PartitionedSolve> withoutInitialValues =
        sequence.stream()
            .filter(
                solve ->
                    steady
                        && solveOrder.needsFirstSolve(solve)
                        && couplingIteration.lagging().stream()
                            .anyMatch(
                                input -> input.provider().equals(solve.subsystems().get(0).name())))
            .toList();
    return new FixedPointIteration(
        system, couplingIteration, stage.coupling(), withoutInitialValues);
  }
}
