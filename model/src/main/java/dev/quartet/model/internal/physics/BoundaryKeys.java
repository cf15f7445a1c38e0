package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.NodalCoefficient;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The keys that lists of boundary conditions share. */
public final class BoundaryKeys {
  public static final Key<List<Name>> WHERE =
      Key.required("where", Types.NAMES, "a boundary's name or number, a list of them, or all");

  /** The variable that stands for a set's distribution factors. */
  public static final String FACTOR = "distribution_factor";

  private BoundaryKeys() {}

  /** What the mesh calls a face. */
  public static String nameOf(Mesh mesh, int face) {
    return mesh.boundaries().stream()
        .filter(boundary -> boundary.has(face))
        .map(boundary -> boundary.label().name())
        .findFirst()
        .orElse("unnamed");
  }

  /**
   * Substitutes a boundary's distribution factors in the values of a condition. They are 1 if the
   * mesh gives none.
   */
  public static UnaryOperator<Expression> withFactors(Mesh mesh, Name boundary) {
    Expression factor =
        Arrays.stream(Label.find(NamedParts.boundaryLabels(mesh), boundary.text()))
            .boxed()
            .flatMap(
                index -> mesh.metadata().factors(mesh.boundaries().get(index).label()).stream())
            .findFirst()
            .map(
                factors ->
                    ((NodalCoefficient)
                            (element, node) -> factors.at(mesh, element, node).orElse(0))
                        .of())
            .orElse(Expression.ONE);
    return value ->
        value.substitute(
            symbol ->
                symbol instanceof Variable variable && variable.name().equals(FACTOR)
                    ? factor
                    : symbol.of());
  }

  /** Refuses conditions that act on an area where there are only single nodes. */
  public static void requireArea(Section entry, int[] faces, Key<?>... conditions) {
    if (Arrays.stream(faces).allMatch(Faces::isNode)) {
      entry.refuse(
          "acts on faces, and this set has only single nodes; only values can be prescribed there",
          conditions);
    }
  }

  /** The key {@code boundaries}: entries with {@code where} and at least one of some conditions. */
  public static Key<List<Section>> key(String help, Key<?>... conditions) {
    Type<Section> entry =
        Types.section(
            Stream.concat(Stream.of(WHERE), Stream.of(conditions)).toList(),
            section -> section.requireAny(List.of(conditions)));
    return Key.optional("boundaries", entry.list(), help);
  }
}
