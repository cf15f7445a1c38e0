package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.subsystem.Warning;
import java.util.List;

/** Looks at a converged solution for a reason to doubt it. It changes nothing. */
public interface Diagnostic {
  List<Warning> examine(State solution);
}
