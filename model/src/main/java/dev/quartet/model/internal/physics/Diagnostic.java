package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.subsystem.Warning;
import java.util.List;

/** Looks at a converged solution for a reason to doubt it. It changes nothing. */
public interface Diagnostic {
  List<Warning> examine(State solution);

  /**
   * Whether the fault passes by itself, so that it only matters at the end or at an output time.
   */
  default boolean isForResultsOnly() {
    return false;
  }
}
