package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.stream.IntStream;

/** Heat or forces that enter at single points. */
public final class PointLoads {
  private static final Key<List<Double>> AT =
      Key.optional("at", Types.NUMBER.list(), "a point anywhere in the mesh, which it moves with");
  private static final Key<List<Name>> WHERE =
      Key.optional("where", Types.NAMES, "or sets, each of whose nodes gets it");

  private PointLoads() {}

  /** The key of a list of point loads, each with a position and a load. */
  public static Key<List<Section>> key(String name, Key<?> load, String help) {
    return Key.optional(
        name,
        Types.section(List.of(AT, WHERE, load), keys -> keys.oneOf(List.of(AT, WHERE))).list(),
        help);
  }

  /** The terms that apply a value at the points of an entry. */
  public static List<WeakForm.Term> terms(Section keys, Expression value, Domain domain) {
    if (keys.has(AT)) {
      Locator.Location location = NamedParts.locate(domain, keys.get(AT), keys.place(AT));
      IntegrationRule there =
          new IntegrationRule(
              type -> Quadrature.at(location.reference().toArray()),
              IntegrationRule.Weight.ONE,
              false);
      return List.of(new WeakForm.Term(Cells.elements(IntStream.of(location.id())), value, there));
    }
    return keys.get(WHERE).stream()
        .map(
            name ->
                new WeakForm.Term(
                    Cells.faces(
                        domain
                            .mesh()
                            .nodesOn(NamedParts.faces(domain, List.of(name)))
                            .map(node -> asFace(node, domain, name))),
                    BoundaryKeys.withFactors(domain.mesh(), name).apply(value)))
        .toList();
  }

  private static int asFace(int node, Domain domain, Name set) {
    int face = domain.seenFrom(node, domain::contains);
    if (face < 0) {
      throw set.place()
          .error(
              "has nodes within the faces of quartic bricks, which take no loads as a set; use at");
    }
    return face;
  }
}
