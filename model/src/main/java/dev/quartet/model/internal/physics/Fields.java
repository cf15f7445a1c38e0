package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.function.Function;

/**
 * The unknown fields of a subsystem, their places in the state vector, and their initial values.
 */
public interface Fields {
  /** One of the fields that the physics has declared. */
  Field get(String name);

  /** The declared fields, then those that have been added. */
  List<Field> all();

  /**
   * Adds an unknown that no other subsystem reads by name. If {@code visible}, it is written to the
   * results.
   */
  Field add(Field field, boolean visible);

  /** Adds an unknown that has no convergence test of its own, and is not written to the results. */
  Field addAuxiliary(Field field);

  /** Declares a time derivative that the forms write out themselves, as Newmark's method does. */
  void markEvolving(Field field);

  /** Where a field begins in the state. */
  int offset(Field field);

  /** Where a component's value at a mesh node lies in the state. */
  int indexAtNode(Component component, int node);

  void setInitial(Component unknown, Expression value);

  /**
   * Takes a vector's initial value from a key, which has a value for each axis or names one results
   * file.
   */
  void setInitial(Field unknown, Section entry, Key<Vec> key);

  /**
   * Declares that the unknowns are not solved for, but are a function of the time and the start of
   * the step.
   */
  void prescribeAll(Function<State, double[]> values);
}
