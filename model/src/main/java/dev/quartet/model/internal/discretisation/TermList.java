package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.NonlocalTerm;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FormTerms;
import dev.quartet.model.internal.physics.MatrixFreeTerm;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Records the {@link FormTerms} of a subsystem. */
public final class TermList implements FormTerms {
  /**
   * A matrix times one field, in the equations of another. The column may be a field of another
   * subsystem.
   */
  record LinearTerm(Field row, Field column, SparseMatrix matrix) {}

  private final Equations equations;
  private final WeakForm form;
  private final HintSet solver;
  private final List<LinearTerm> linearTerms = new ArrayList<>();
  private Optional<MatrixFreeTerm> matrixFreeTerm = Optional.empty();
  private Optional<Cells> collocationFaces = Optional.empty();

  TermList(Equations equations, WeakForm form, HintSet solver) {
    this.equations = equations;
    this.form = form;
    this.solver = solver;
  }

  @Override
  public void addInAllElements(WeakForm.Term term) {
    form.add(term);
  }

  @Override
  public void add(NonlocalTerm term) {
    form.add(term);
  }

  @Override
  public void addIdentity(Field unknown) {
    int first = equations.fields().offset(unknown);
    IntStream.range(first, first + unknown.size()).forEach(row -> form.addLinear(row, row, 1));
  }

  @Override
  public void addLinear(Field row, Field column, SparseMatrix matrix, double factor) {
    linearTerms.add(new LinearTerm(row, column, matrix.times(factor)));
  }

  @Override
  public void addMatrixFree(MatrixFreeTerm part) {
    matrixFreeTerm = Optional.of(part);
  }

  @Override
  public void watch(Cells cells, Expression value) {
    equations.add(new WeakForm.Term(cells, value));
  }

  @Override
  public ToDoubleFunction<State> uniform(Expression value) {
    Cells one = Cells.elements(equations.domain().elements().limit(1));
    form.add(one, value);
    Samples sample = new Samples(equations.geometry().undeformed(), one, PointSet.NODES, value);
    return state -> sample.range(state).min();
  }

  @Override
  public Expression lagged(Expression value) {
    return solver.mayUsePicard() && !value.isConstant()
        ? value.plus(Scalar.PICARD.of().times(Frozen.VALUE.of(value).minus(value)))
        : value;
  }

  @Override
  public void useCollocation() {
    Domain domain = equations.domain();
    collocationFaces =
        Optional.of(Cells.faces(domain.elements().flatMap(domain.mesh().topology()::facesOf)));
  }

  @Override
  public Optional<Cells> collocationFaces() {
    return collocationFaces;
  }

  List<LinearTerm> linearTerms() {
    return List.copyOf(linearTerms);
  }

  Optional<MatrixFreeTerm> matrixFreeTerm() {
    return matrixFreeTerm;
  }
}
