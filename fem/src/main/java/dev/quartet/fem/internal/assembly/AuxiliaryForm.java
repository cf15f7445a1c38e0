package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.Optional;

/**
 * A weak form whose test functions belong to a field that is not in the state, such as a potential
 * that is worked out from the solution. It reads the state's fields as any form does.
 */
public final class AuxiliaryForm {
  private final Layout outer;
  private final Layout layout = new Layout();
  private final Field field;
  private final Assembler assembler;

  AuxiliaryForm(AssemblyContext assemblyContext, Field field, WeakForm form) {
    this.field = field;
    outer = assemblyContext.layout();
    layout.add(field);
    for (WeakForm.Term term : form.integrals()) {
      Expression all =
          term.form().plus(assemblyContext.section()).plus(assemblyContext.displacement().sum());
      term.cells()
          .regions(assemblyContext.mesh())
          .forEach(
              region ->
                  assemblyContext
                      .binder()
                      .bind(all, region)
                      .symbols(FieldValue.class)
                      .forEach(value -> layout.add(value.component().field())));
    }
    assembler =
        new Assembler(
            new AssemblyContext(
                assemblyContext.mesh(),
                assemblyContext.calculus(),
                assemblyContext.displacement(),
                assemblyContext.section(),
                assemblyContext.gauss(),
                assemblyContext.collocated(),
                layout,
                assemblyContext.binder(),
                assemblyContext.workers()),
            form,
            field.size());
  }

  public static AuxiliaryForm of(
      AssemblyContext assemblyContext, Field field, WeakForm.Term... terms) {
    WeakForm form = new WeakForm();
    Arrays.stream(terms).forEach(form::add);
    return new AuxiliaryForm(assemblyContext, field, form);
  }

  /** The part of a state that the form reads, after zeros for its own field. */
  public State restrict(State state) {
    double[] values = new double[layout.size()];
    layout.fields().stream()
        .skip(1)
        .forEach(
            read ->
                state
                    .current()
                    .copyTo(outer.offset(read), values, layout.offset(read), read.size()));
    Doubles all = Doubles.adopt(values);
    return new State(all, all, state.scalars(), state.stored(), Optional.empty());
  }

  /** The integrals against each test function. */
  public double[] vector(State state) {
    return assembler.imbalance(restrict(state), element -> true);
  }

  /** The derivative by its own field, and by the fields that it reads in later columns. */
  SparseMatrix jacobian(State state) {
    return assembler.jacobian(restrict(state));
  }

  boolean readsFields() {
    return layout.size() > field.size();
  }
}
