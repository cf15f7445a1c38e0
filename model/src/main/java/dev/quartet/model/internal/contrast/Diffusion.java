package dev.quartet.model.internal.contrast;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Gradients;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * One diffusing component within a subsystem's equations.
 *
 * @param form all of the subsystem's equations, of which there are {@code rowCount}
 * @param conduction as in k grad T
 */
public record Diffusion(
    AssemblyContext assemblyContext,
    WeakForm form,
    int rowCount,
    Cells elements,
    Component unknown,
    Vec conduction) {

  /** The sum of the conductivities along the axes. */
  Expression conductivity() {
    int axes = conduction.size();
    return Vec.of(
            axes,
            axis -> {
              Vec unit = Vec.of(axes, other -> other == axis ? Expression.ONE : Expression.ZERO);
              return Gradients.replaced(conduction.get(axis), unknown.value(), unit)
                  .minus(Gradients.replaced(conduction.get(axis), unknown.value(), Vec.zero(axes)));
            })
        .sum();
  }

  void forEachRow(int element, IntConsumer action) {
    unknown
        .space()
        .forEachIndex(
            element, index -> action.accept(assemblyContext.layout().place(unknown, index)));
  }

  /**
   * The equations with no gradient of the test function in some elements. The terms that this
   * leaves out cancel in the sum over any connected body of those elements.
   */
  Assembler withoutConductionIn(BitSet body) {
    List<WeakForm.Term> terms = new ArrayList<>();
    for (WeakForm.Term term : form.integrals()) {
      Expression rest =
          Gradients.replaced(term.form(), unknown.test(), Vec.zero(conduction.size()));
      if (term.cells().kind() != Cells.Kind.ELEMENTS || rest.equals(term.form())) {
        terms.add(term);
      } else {
        terms.add(new WeakForm.Term(term.cells().where(body::get), rest, term.rule()));
        terms.add(
            new WeakForm.Term(
                term.cells().where(element -> !body.get(element)), term.form(), term.rule()));
      }
    }
    return new Assembler(assemblyContext, form.withIntegrals(terms), rowCount);
  }

  /** Conduction alone, in some elements, with no boundary conditions. */
  Assembler conductionIn(BitSet body) {
    return Assembler.of(
        assemblyContext,
        rowCount,
        new WeakForm.Term(
            elements.where(body::get),
            conduction.dot(assemblyContext.calculus().grad(unknown.test()))));
  }
}
