package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Rule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Heat that enters at single points. */
final class PointSources {
  private static final Key<List<Double>> AT =
      Key.optional("at", Types.NUMBER.list(), "a point anywhere in the mesh, which it moves with");
  private static final Key<List<Name>> WHERE =
      Key.optional("where", Types.NAMES, "or sets, each of whose nodes gets the power");
  private static final Key<Expression> POWER =
      Key.required("power", Values.ANY, "heat per time; in axisymmetry for the whole ring");
  static final Key<List<Section>> KEY =
      Key.optional(
          "point_sources",
          Types.section(List.of(AT, WHERE, POWER), keys -> keys.oneOf(List.of(AT, WHERE))).list(),
          "heat that enters at points");

  private PointSources() {}

  static void addTo(Equations equations, Component temperature, List<Section> entries) {
    equations.forEach(
        entries,
        keys ->
            terms(keys, equations.domain())
                .forEach(
                    term -> {
                      equations.add(term.times(temperature.test().negated()));
                      equations.balance(temperature).counts(Budget.Item.GENERATED, term);
                    }));
  }

  private static List<WeakForm.Term> terms(Section keys, Domain domain) {
    if (keys.has(AT)) {
      Locator.Location location = Parts.locate(domain, keys.get(AT), keys.place(AT));
      Rule there =
          new Rule(type -> Quadrature.at(location.reference().toArray()), Rule.Weight.ONE, false);
      return List.of(
          new WeakForm.Term(Cells.elements(IntStream.of(location.id())), keys.get(POWER), there));
    }
    return keys.get(WHERE).stream()
        .map(
            name -> {
              IntStream nodes =
                  Arrays.stream(Parts.faces(domain, List.of(name)))
                      .flatMap(face -> Arrays.stream(domain.mesh().faceNodes(face)))
                      .sorted()
                      .distinct();
              return new WeakForm.Term(
                  Cells.faces(nodes.map(node -> domain.seenFrom(node, domain::contains))),
                  Boundaries.withFactors(domain.mesh(), name).apply(keys.get(POWER)));
            })
        .toList();
  }
}
