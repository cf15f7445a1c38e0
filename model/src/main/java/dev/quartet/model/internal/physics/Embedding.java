package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.NodalCoefficient;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Name;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Couples line elements, such as pipes, to a field of the body that they run through. The meshes
 * need not match. The line gets two more unknowns at its nodes: the body's field, and the loads
 * that it gives to the body.
 */
public final class Embedding {
  /** A node may lie outside the body by this share of an element. */
  private static final double REACH = 1e-3;

  private final Name field;
  private final Equations line;
  private final Field trace;
  private final Field loads;

  /** The line's elements that lie within the body, which is known only once they are joined. */
  private final BitSet within = new BitSet();

  public Embedding(Name field, Equations line) {
    this.field = field;
    this.line = line;
    Space space = line.context().unknowns().get(0).space();
    trace = line.fields().add(new Field(field.text() + " along it", space, 1), false);
    loads = line.fields().add(new Field("the loads on " + field.text(), space, 1), false);
    line.form().addIdentity(trace);
    line.form().addIdentity(loads);
  }

  public Name field() {
    return field;
  }

  public Field loads() {
    return loads;
  }

  public Expression value() {
    return trace.scalar().value();
  }

  /** 1 where the line is within the body, and 0 elsewhere. */
  public Expression presence() {
    return new Within(this).of();
  }

  private record Within(Embedding embedding) implements NodalCoefficient {
    @Override
    public double at(int element, int node) {
      return embedding.within.get(element) ? 1 : 0;
    }
  }

  /** Adds a source to the body, for each unit of the line's volume. */
  public void supply(Expression amount) {
    line.add(amount.times(loads.scalar().test()).negated());
  }

  /** Connects the line to the body. Throws {@link BadInput} if they do not overlap. */
  public void join(Equations body, Field unknown) {
    Mesh mesh = body.domain().mesh();
    Locator locator = Locator.ofElements(mesh, body.domain().elements());
    Triplets values = new Triplets();
    Triplets shares = new Triplets();
    BitSet found = new BitSet();
    IntList elements = new IntList();
    for (int index = 0; index < trace.size(); index++) {
      Locator.Location location = locator.locate(trace.space().point(index));
      found.set(index, location.distance() <= REACH * location.cell().extent().diagonal());
      elements.add(Faces.of(location.id(), 0));
      double[] plain =
          location.cell().type().basis().at(location.reference().toArray(), Basis.VALUE);
      double[] scaled = unknown.space().valuesAt(location.id(), location.reference().toArray());
      for (int local = 0; local < plain.length; local++) {
        values.add(index, unknown.space().index(location.id(), local), scaled[local]);
        shares.add(unknown.space().index(location.id(), local), index, plain[local]);
      }
    }
    line.domain()
        .elements()
        .filter(
            element ->
                Arrays.stream(line.domain().mesh().elements().nodes(element))
                    .map(trace.space()::indexAt)
                    .allMatch(found::get))
        .forEach(within::set);
    if (within.isEmpty()) {
      throw field
          .place()
          .error(
              Transfer.mismatch("do not overlap", unknown.space().extent(), trace.space().extent())
                  .reason());
    }
    line.form().addLinear(trace, unknown, values.toMatrix(trace.size(), unknown.size()), -1);
    SparseMatrix sharing = shares.toMatrix(unknown.size(), loads.size());
    body.form().addLinear(unknown, loads, sharing, -1);
    body.boundaries().balance(unknown.scalar()).addLoads(new Balance.Loads(loads, sharing));
    body.boundaries()
        .nullSpace(unknown.scalar())
        .markFixed(found.stream().map(elements::get).toArray());
  }
}
