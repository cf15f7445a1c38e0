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
 * The displacement of a subsystem's mesh, and which of its elements are active.
 *
 * @param presence 1 in active elements, and 0 in the others
 * @param mayVanish whether an element can ever be inactive
 */
public record Kinematics(
    Vec displacement, Expression presence, IntPredicate mayVanish, Mesh mesh, Layout layout) {
  /** The same term, made zero in inactive elements even if its values are undefined there. */
  public WeakForm.Term inActiveElements(WeakForm.Term term) {
    return new WeakForm.Term(
        term.cells(), Expression.select(presence, term.form(), Expression.ZERO), term.rule());
  }

  public IntPredicate activeAt(State state) {
    BitSet absent = inactiveAt(state);
    return element -> !absent.get(element);
  }

  /** The field that moves the mesh, if there is one. */
  public Optional<Field> displacementField() {
    return fieldIn(displacement.get(0));
  }

  /** The field that says which elements are active, if there is one. */
  public Optional<Field> status() {
    return fieldIn(presence);
  }

  public BitSet inactiveAt(State state) {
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
    return displacementField().map(field -> displaced(field, state)).orElse(mesh);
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
