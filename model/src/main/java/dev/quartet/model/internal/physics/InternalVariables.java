package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * State that a physics keeps beside its unknowns, such as a composition at the Gauss points. Forms
 * read it as {@link Stored} values. What {@link #commit} returns goes into the {@link
 * SubsystemHistory}, so it is rolled back, checkpointed and moved between nodes.
 */
public interface InternalVariables {
  /** The values that the equations read at a trial state. */
  default Map<String, Doubles> values(State state) {
    return Map.of();
  }

  /**
   * Values that only the Jacobian reads. They do not change the solution, so they may depend on
   * earlier calls.
   */
  default Map<String, Doubles> jacobianOnlyValues(State state) {
    return Map.of();
  }

  /** Values that only monitors and results read. Only the {@code wanted} ones need be computed. */
  default Map<String, Doubles> outputValues(State state, Predicate<Stored> wanted) {
    return Map.of();
  }

  /** The values to keep after an interval that ends at a state. All others are discarded. */
  default Map<String, Doubles> commit(Interval interval, State state) {
    return Map.of();
  }

  /** The sizes of the kept values that a restart needs. */
  default Map<String, Integer> restartSizes() {
    return Map.of();
  }

  /**
   * The length of a step that ends at a state, over the longest that these variables allow. Above
   * 1, the next step is shorter.
   */
  default double stepSizeRatio(State state) {
    return 0;
  }

  /** Throws {@link BadInput} if a solution takes one of the variables out of its limits. */
  default void verify(State state) {}

  /**
   * Present if there can be discrete events between steps. It holds the times of those that are
   * known in advance.
   */
  default Optional<double[]> eventTimes() {
    return Optional.empty();
  }

  /**
   * Applies the discrete events that are due. Returns the history to start the next step from, or
   * empty if there were none.
   */
  default Optional<SubsystemHistory> applyEvents(State state, SubsystemHistory history) {
    return Optional.empty();
  }
}
