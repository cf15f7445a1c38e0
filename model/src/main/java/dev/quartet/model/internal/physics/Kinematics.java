package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Where a subsystem's material is.
 *
 * @param presence 1 in the elements that are there, and 0 in the others
 * @param mayVanish whether an element can ever be absent
 */
public record Kinematics(
    Vec displacement, Expression presence, IntPredicate mayVanish, Mesh mesh, Layout layout) {
  /** A term that is zero in absent elements, whatever its values are there. */
  public WeakForm.Term confine(WeakForm.Term term) {
    return new WeakForm.Term(
        term.cells(), Expression.select(presence, term.form(), Expression.ZERO), term.rule());
  }

  public IntPredicate presentAt(State state) {
    BitSet absent = absentAt(state);
    return element -> !absent.get(element);
  }

  /** The field that moves the mesh, if there is one. */
  public Optional<Field> mover() {
    return fieldIn(displacement.get(0));
  }

  /** The field that says which elements are present, if there is one. */
  public Optional<Field> status() {
    return fieldIn(presence);
  }

  public BitSet absentAt(State state) {
    BitSet absent = new BitSet();
    status()
        .ifPresent(
            status -> {
              int first = layout.offset(status);
              status
                  .space()
                  .cells()
                  .filter(
                      element ->
                          state.current().get(first + status.space().index(element, 0)) < 0.5)
                  .forEach(absent::set);
            });
    return absent;
  }

  /** The mesh with its nodes where the displacement puts them. */
  public Mesh meshAt(State state) {
    return mover().map(field -> displaced(field, state)).orElse(mesh);
  }

  private Mesh displaced(Field field, State state) {
    int axes = mesh.dimension();
    double[] coordinates = mesh.coordinates().toArray();
    for (int i = 0, first = layout.offset(field); i < field.size(); i++) {
      coordinates[field.space().node(i / axes) * axes + i % axes] += state.current().get(first + i);
    }
    return mesh.withCoordinates(Doubles.adopt(coordinates));
  }

  private static Optional<Field> fieldIn(Expression expression) {
    return expression.symbols(FieldValue.class).stream()
        .map(value -> value.component().field())
        .findFirst();
  }
}
