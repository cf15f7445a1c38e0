package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The last finite iterate of each subsystem in a steady stage that has no result yet. It is kept
 * outside the actors, so that it can be read while they are busy. Any thread may use it.
 */
public final class LastIterate {
  /** Empty outside a steady stage. */
  private final Map<String, Doubles> unknowns = new HashMap<>();

  private boolean iterated;

  /** Starts a steady stage from the unknowns of each subsystem. */
  public synchronized void begin(Map<String, Doubles> start) {
    end();
    unknowns.putAll(start);
  }

  /** Copies a subsystem's unknowns from a longer vector, if they are all finite. */
  public synchronized void set(SubsystemDescriptor subsystem, double[] values, int offset) {
    if (unknowns.isEmpty()) {
      return;
    }
    double[] own = Arrays.copyOfRange(values, offset, offset + subsystem.unknowns());
    if (Vectors.firstNonFinite(own) < 0) {
      unknowns.put(subsystem.name(), Doubles.adopt(own));
      iterated = true;
    }
  }

  /** Discards the iterate, once the stage has its result. */
  public synchronized void end() {
    unknowns.clear();
    iterated = false;
  }

  public synchronized boolean isInSteadyStage() {
    return !unknowns.isEmpty();
  }

  /** The unknowns by subsystem. Empty outside a steady stage, and before its first solve. */
  public synchronized Optional<Map<String, Doubles>> unknowns() {
    return iterated ? Optional.of(Map.copyOf(unknowns)) : Optional.empty();
  }
}
