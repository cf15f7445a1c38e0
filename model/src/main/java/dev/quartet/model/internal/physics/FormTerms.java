package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.NonlocalTerm;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The parts of a residual that are not plain integrals over the active elements. */
public interface FormTerms {
  /** Adds a term, also in elements that are not active. */
  void addInAllElements(WeakForm.Term term);

  /** Adds a term that computes its own residual and Jacobian. */
  void add(NonlocalTerm term);

  /** Adds each of a field's values to its own equation. */
  void addIdentity(Field unknown);

  /** Adds {@code factor * matrix * column} to the equations of {@code row}. */
  void addLinear(Field row, Field column, SparseMatrix matrix, double factor);

  /** Adds a linear term that is too dense to assemble. */
  void addMatrixFree(MatrixFreeTerm part);

  /**
   * Adds nothing to the residual, but has the limits of a value checked and the fields that it
   * reads connected.
   */
  void watch(Cells cells, Expression value);

  /**
   * Evaluates a value that is the same everywhere, for use outside the forms. Its limits are
   * checked too.
   */
  ToDoubleFunction<State> uniform(Expression value);

  /** A coefficient that Picard's method takes from the previous iterate. */
  Expression lagged(Expression value);

  /** Declares that the equations are collocated at the nodes, and are not integrals. */
  void useCollocation();

  /** Every face of every element, if the equations are collocated. */
  Optional<Cells> collocationFaces();

  default boolean isCollocated() {
    return collocationFaces().isPresent();
  }
}
