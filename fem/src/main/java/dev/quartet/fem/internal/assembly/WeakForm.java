package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A builder for the equations of a subsystem: integrals with test functions, Dirichlet conditions,
 * constraints and linear terms.
 */
public final class WeakForm {
  /** A form on some cells. */
  public record Term(Cells cells, Expression form, IntegrationRule rule) {
    public Term(Cells cells, Expression form) {
      this(cells, form, IntegrationRule.GAUSS);
    }

    public Term times(Expression factor) {
      return new Term(cells, form.times(factor), rule);
    }
  }

  private record DirichletCondition(Component component, Cells faces, Expression value) {}

  private final List<Term> integrals = new ArrayList<>();
  private final List<DirichletCondition> dirichletConditions = new ArrayList<>();
  final Triplets linear;
  final List<NonlocalTerm> nonlocalTerms = new ArrayList<>();
  final List<MultiPointConstraint> constraints = new ArrayList<>();
  final Map<Integer, Double> constants = new TreeMap<>();

  public WeakForm() {
    this(new Triplets());
  }

  private WeakForm(Triplets linear) {
    this.linear = linear;
  }

  /** Adds an integral, which must be linear in the test functions. */
  public void add(Cells cells, Expression form) {
    add(new Term(cells, form));
  }

  public void add(Term term) {
    for (int i = 0; i < integrals.size(); i++) {
      Term known = integrals.get(i);
      if (known.cells.equals(term.cells) && known.rule.equals(term.rule)) {
        integrals.set(i, new Term(known.cells, known.form.plus(term.form), known.rule));
        return;
      }
    }
    integrals.add(term);
  }

  public void add(NonlocalTerm nonlocalTerm) {
    nonlocalTerms.add(nonlocalTerm);
  }

  /**
   * Adds a multi-point constraint. Dirichlet conditions and earlier constraints take precedence.
   */
  public void add(MultiPointConstraint constraint) {
    constraints.add(constraint);
  }

  public void addConstant(int row, double value) {
    constants.merge(row, value, Double::sum);
  }

  /**
   * Replaces the equations at the nodes of some faces by "component = value". A later condition
   * overrides an earlier one.
   */
  public void addDirichlet(Component component, Cells faces, Expression value) {
    dirichletConditions.add(new DirichletCondition(component, faces, value));
  }

  /** Adds a multiple of one entry of the state to one equation. */
  public void addLinear(int row, int column, double factor) {
    linear.add(row, column, factor);
  }

  /** Adds a matrix times a range of the state to a range of the equations. */
  public void addLinear(int row, int column, SparseMatrix matrix) {
    linear.add(row, column, matrix);
  }

  /** The terms that an explicit step evaluates at its start. */
  public WeakForm explicitPart() {
    WeakForm part = new WeakForm();
    integrals.stream().filter(term -> !term.rule.implicit()).forEach(part::add);
    part.nonlocalTerms.addAll(nonlocalTerms);
    return part;
  }

  /** The same conditions and linear terms, with other integrals. */
  public WeakForm withIntegrals(List<Term> others) {
    WeakForm copy = new WeakForm(linear);
    others.forEach(copy::add);
    copy.dirichletConditions.addAll(dirichletConditions);
    copy.nonlocalTerms.addAll(nonlocalTerms);
    copy.constraints.addAll(constraints);
    copy.constants.putAll(constants);
    return copy;
  }

  public List<Term> integrals() {
    return List.copyOf(integrals);
  }

  /**
   * Returns the Dirichlet conditions as forms at single nodes, and marks the rows that they
   * replace.
   */
  public List<Term> dirichletTerms(Layout layout, BitSet rows) {
    List<Term> terms = new ArrayList<>();
    for (int h = dirichletConditions.size() - 1; h >= 0; h--) {
      DirichletCondition dirichletCondition = dirichletConditions.get(h);
      Space space = dirichletCondition.component.space();
      IntList elements = new IntList();
      IntList locals = new IntList();
      for (int i = 0; i < dirichletCondition.faces.size(); i++) {
        int element = dirichletCondition.faces.elements[i];
        ElementType type = space.mesh().type(element);
        for (int local : type.faceNodes(dirichletCondition.faces.local(i))) {
          int row =
              local < space.size(type)
                  ? layout.place(dirichletCondition.component, space.index(element, local))
                  : -1;
          if (row >= 0 && !rows.get(row)) {
            rows.set(row);
            elements.add(element);
            locals.add(local);
          }
        }
      }
      terms.add(
          new Term(
              Cells.nodes(elements, locals),
              dirichletCondition
                  .component
                  .value()
                  .minus(dirichletCondition.value)
                  .times(dirichletCondition.component.test()),
              IntegrationRule.IMPLICIT));
    }
    return terms;
  }
}
