package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.contrast.HighContrast;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A subsystem's complete equations, as internal variables, diagnostics and monitors see them. */
public interface Formulation {
  /** What its forms are compiled in, with the deformed geometry. */
  AssemblyContext assemblyContext();

  Domain domain();

  Cells elements();

  Kinematics kinematics();

  /** 1 in the elements that are active, and 0 in the others. */
  Expression presence();

  /** Its own fields, and any that the physics or an interface has added. */
  List<Field> unknowns();

  /** Includes the Lagrange multipliers, which follow the fields. */
  int unknownCount();

  /**
   * Where a field begins in the state. Fields that are published to other subsystems follow the
   * unknowns.
   */
  int offset(Field field);

  /** Whether the equations themselves read a field. */
  boolean isCoupledTo(Field field);

  boolean isCollocated();

  Balance balance(Component unknown);

  Assembler assembler();

  HighContrast contrast();

  Optional<MatrixFreeTerm> matrixFreeTerm();

  /** Prepares the subsystem to evaluate a term that is not part of its equations. */
  void observe(WeakForm.Term term, PointSet pointSet);

  /** Compiles a term without a test function, over those of its cells that are active. */
  ToDoubleFunction<State> integral(WeakForm.Term term);

  /** The stored values that a term reads. */
  List<Stored> storedIn(WeakForm.Term term);

  /** Whether the equations, a monitor or the results read a stored value. */
  boolean reads(Stored value);
}
