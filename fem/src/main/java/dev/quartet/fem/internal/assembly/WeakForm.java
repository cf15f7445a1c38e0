package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.sparse.IntList;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Equations under construction: integrals with test functions, held values and linear terms. */
public final class WeakForm {
  /** A form on some cells. */
  public record Term(Cells cells, Expression form, Rule rule) {
    public Term(Cells cells, Expression form) {
      this(cells, form, Rule.GAUSS);
    }

    public Term times(Expression factor) {
      return new Term(cells, form.times(factor), rule);
    }
  }

  private record Hold(Component component, Cells faces, Expression value) {}

  private final List<Term> integrals = new ArrayList<>();
  private final List<Hold> holds = new ArrayList<>();
  final Triplets linear;
  final List<Bridge> bridges = new ArrayList<>();
  final List<Restraint> restraints = new ArrayList<>();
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

  public void add(Bridge bridge) {
    bridges.add(bridge);
  }

  /** It gives way to held values, and to those added before. */
  public void add(Restraint restraint) {
    restraints.add(restraint);
  }

  public void addConstant(int row, double value) {
    constants.merge(row, value, Double::sum);
  }

  /** Replaces the equations at the nodes of some faces by "component = value". The last wins. */
  public void hold(Component component, Cells faces, Expression value) {
    holds.add(new Hold(component, faces, value));
  }

  /** Adds a multiple of one entry of the state to one equation. */
  public void addLinear(int row, int column, double factor) {
    linear.add(row, column, factor);
  }

  /** Adds a matrix times a stretch of the state to a stretch of the equations. */
  public void addLinear(int row, int column, SparseMatrix matrix) {
    linear.add(row, column, matrix);
  }

  /** The part that an explicit step takes at its start. */
  public WeakForm lagging() {
    WeakForm part = new WeakForm();
    integrals.stream().filter(term -> !term.rule.implicit()).forEach(part::add);
    part.bridges.addAll(bridges);
    return part;
  }

  /** The same conditions and linear terms, with other integrals. */
  public WeakForm withIntegrals(List<Term> others) {
    WeakForm copy = new WeakForm(linear);
    others.forEach(copy::add);
    copy.holds.addAll(holds);
    copy.bridges.addAll(bridges);
    copy.restraints.addAll(restraints);
    copy.constants.putAll(constants);
    return copy;
  }

  public List<Term> integrals() {
    return List.copyOf(integrals);
  }

  /** The held values as forms at single nodes; marks the rows that they replace. */
  public List<Term> heldTerms(Layout layout, BitSet rows) {
    List<Term> terms = new ArrayList<>();
    for (int h = holds.size() - 1; h >= 0; h--) {
      Hold hold = holds.get(h);
      Space space = hold.component.space();
      IntList elements = new IntList();
      IntList locals = new IntList();
      for (int i = 0; i < hold.faces.size(); i++) {
        int element = hold.faces.elements[i];
        ElementType type = space.mesh().type(element);
        for (int local : type.faceNodes(hold.faces.local(i))) {
          int row =
              local < space.size(type)
                  ? layout.place(hold.component, space.index(element, local))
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
              hold.component.value().minus(hold.value).times(hold.component.test()),
              Rule.IMPLICIT));
    }
    return terms;
  }
}
