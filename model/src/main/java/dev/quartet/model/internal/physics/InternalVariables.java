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
 * Something that a physics works out beside its unknowns, and that forms read as {@link Stored}
 * values. Whatever it keeps goes into the {@link SubsystemHistory}, so it is rolled back and
 * checkpointed.
 */
public interface InternalVariables {
  /** What the equations read at a candidate state. */
  default Map<String, Doubles> values(State state) {
    return Map.of();
  }

  /** What only the Jacobian reads. It changes no solution, so it may depend on the calls before. */
  default Map<String, Doubles> jacobianOnlyValues(State state) {
    return Map.of();
  }

  /** What only monitors and results read, as far as it is wanted. */
  default Map<String, Doubles> outputValues(State state, Predicate<Stored> wanted) {
    return Map.of();
  }

  /** What is to be there after an interval that ends at a state. Nothing else stays. */
  default Map<String, Doubles> commit(Interval interval, State state) {
    return Map.of();
  }

  /** The sizes of those that a restart cannot do without. */
  default Map<String, Integer> restartSizes() {
    return Map.of();
  }

  /** By how many times a step that ends at a state was too long for it to follow. */
  default double stepSizeRatio(State state) {
    return 0;
  }

  /** Throws {@link BadInput} if a solution takes one of its values out of bounds. */
  default void verify(State state) {}

  /** Present if it may change the state between steps: the times at which it is known to. */
  default Optional<double[]> eventTimes() {
    return Optional.empty();
  }

  /** The memory to start the next step from instead, if something happens now. */
  default Optional<SubsystemHistory> applyEvents(State state, SubsystemHistory history) {
    return Optional.empty();
  }
}
