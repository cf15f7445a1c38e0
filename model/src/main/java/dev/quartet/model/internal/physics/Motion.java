package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.BitSet;
import java.util.Optional;

/**
 * Where a subsystem's material is.
 *
 * @param presence 1 in the elements that are there, and 0 in the others
 */
public record Motion(Vec displacement, Expression presence, Mesh mesh, Layout layout) {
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
    return fieldIn(displacement.get(0)).map(field -> displaced(field, state)).orElse(mesh);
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
