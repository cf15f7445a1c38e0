package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.function.Function;

/** What a subsystem reports beside its unknowns. */
public interface Outputs {
  /**
   * Adds a field that is derived from the solution, for the result files and for external codes.
   */
  void addField(String name, Vec value);

  default void addField(String name, Expression value) {
    addField(name, new Vec(List.of(value)));
  }

  /** Adds a number to the plan and the summary. */
  void addFigure(String name, double value);

  /**
   * Has converged solutions examined for warnings. The factory is called once the equations are
   * complete.
   */
  void addDiagnostic(Function<Formulation, Diagnostic> factory);
}
