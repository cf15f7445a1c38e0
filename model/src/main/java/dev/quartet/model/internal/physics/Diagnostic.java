package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.subsystem.Warning;
import java.util.List;

/** Examines a converged solution, and warns if it may be wrong. It changes nothing. */
public interface Diagnostic {
  List<Warning> examine(State solution);

  /**
   * Whether the condition may be temporary, so that it matters only at output times and at the end.
   */
  default boolean isForResultsOnly() {
    return false;
  }
}
