package dev.quartet.decks.internal.coupleflo;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ConditionSets;
import dev.quartet.decks.internal.common.MeshDraft;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Domain;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds the case from the MESH9, FRONT9 and PLAST9 decks of COUPLEFLO. */
final class CouplefloCase {
  private final Plast9 deck;
  private final CaseDraft draft;
  private final MeshDraft mesh;
  private final Map<String, Card> fluids = new LinkedHashMap<>();

  /** Loads are for one radian. */
  private final String around;

  CouplefloCase(Mesh9 grid, Front9 front, Plast9 deck, CaseDraft draft) {
    this.deck = deck;
    this.draft = draft;
    around = deck.isAxisymmetric() ? "2*pi*" : "";
    mesh = new MeshDraft(draft, front.card, 2, "");
    IntStream.range(0, grid.points.size())
        .forEach(node -> mesh.addNode(node + 1, grid.points.get(node)));
    for (int element = 0;
        element < (deck.conducts() ? front.thermal : front.viscous).length;
        element++) {
      int thermal = front.thermal[element];
      int viscous = deck.flows() && element < front.viscous.length ? front.viscous[element] : 0;
      if (Math.max(thermal, viscous) > deck.materials.size()) {
        throw front.card.error(
            "FRONT9 gives element "
                + (element + 1)
                + " the material "
                + Math.max(thermal, viscous)
                + ", but PLAST9 has only "
                + deck.materials.size());
      }
      String region =
          "material_"
              + thermal
              + (viscous == 0 ? "" : viscous == thermal ? "_flowing" : "_flowing_as_" + viscous);
      if (!mesh.regions().contains(region)) {
        describe(
            region,
            deck.materials.get(thermal - 1),
            viscous == 0 ? Optional.empty() : Optional.of(deck.materials.get(viscous - 1)));
      }
      mesh.addElement(element + 1, ElementType.TRI6, grid.elements.get(element), region);
    }
  }

  void write() {
    draft.root().set("geometry", deck.isAxisymmetric() ? "axisymmetric" : "planar");
    if (deck.flows()) {
      writeFlow(draft.root().in("subsystems").in(deck.analysis, "flow").set("inertia", false));
    }
    if (deck.conducts()) {
      writeHeat(
          draft
              .root()
              .in("subsystems")
              .in(deck.analysis, "heat")
              .set("initial", deck.ambient.real(0)));
    } else if (!deck.convection.isEmpty()) {
      draft.noEffect(
          deck.convection.values().iterator().next(),
          "convection, since no temperatures are solved for");
    }
    new CouplefloSteps(deck, draft).write();
    mesh.finish(draft.root());
  }

  private Object temperature() {
    return deck.conducts() ? "T" : deck.ambient.real(0);
  }

  private void describe(String region, Card thermal, Optional<Card> viscous) {
    CaseMap keys = draft.material(thermal, region).set("regions", region);
    viscous.ifPresent(
        card -> {
          fluids.put(region, card);
          keys.set(card, "viscosity", viscosity(card));
        });
    if (deck.conducts()) {
      List<Object> along =
          Stream.of(2, 4)
              .<Object>map(
                  at ->
                      thermal.real(at) == 0
                          ? thermal.real(at + 1)
                          : CaseMap.formula("%s*exp(%s*T)", thermal.real(at + 1), thermal.real(at)))
              .distinct()
              .toList();
      double factor = viscous.isEmpty() ? 0 : deck.ambient.real(1);
      keys.setUnlessZero("density", thermal.real(0))
          .setUnlessZero("specific_heat", thermal.real(1))
          .set("conductivity", along.size() == 1 ? along.get(0) : along)
          .setUnlessZero(
              "heat_source",
              factor == 0 || factor == 1
                  ? thermal.real(6)
                  : CaseMap.formula(
                      "%s + %s*%s*shear_rate^2",
                      thermal.real(6), factor, viscosity(viscous.get())));
    }
  }

  /**
   * X1 is the viscosity in a linear analysis; otherwise the law joins the effective stress to the
   * effective strain rate.
   */
  private String viscosity(Card card) {
    String factor =
        CaseMap.text(card.real(8))
            + (card.real(9) == 0
                ? ""
                : CaseMap.formula("*exp(%s/%s)", card.real(9), temperature()));
    if (deck.controls.whole(7, "LINEAR", 0, 1) == 1) {
      return factor;
    }
    return factor
        + "/3"
        + (card.real(10) == 1
            ? ""
            : CaseMap.formula(
                "*max(shear_rate/sqrt(3), %s)^(%s - 1)",
                Math.max(1e-100, card.real(7)), card.real(10)));
  }

  private void writeFlow(CaseMap flow) {
    if (fluids.isEmpty()) {
      throw deck.analysis.error(
          "this asks for a viscous solution, but FRONT9 gives that no elements");
    } else if (deck.isLagrangian() && deck.isTransient()) {
      flow.set("frame", "lagrangian");
    } else if (deck.isLagrangian() && deck.conducts()) {
      throw deck.controls.unsupported(
          "a coupled steady state on a Lagrangian mesh, which the manual does not define",
          "set IREFFR to 1, or solve in time");
    }
    if (deck.conducts() && deck.ambient.real(1) == 1) {
      flow.set("dissipation", true);
    }
    if (fluids.values().stream().anyMatch(card -> card.real(12) != 0 || card.real(13) != 0)) {
      flow.set(
          "body_force",
          Stream.of(12, 13)
              .map(
                  at ->
                      CaseMap.byRegion(
                          deck.analysis.place(),
                          fluids,
                          card ->
                              card.real(14) == 0
                                  ? card.real(at)
                                  : CaseMap.formula(
                                      "%s*(1 - %s*(%s - %s))",
                                      card.real(at), card.real(14), temperature(), card.real(15))))
              .toList());
    }
    flow.add(deck.analysis, "boundaries").set("where", "all").set("traction", List.of(0, 0));
    Domain fluid =
        new Domain(
            mesh.mesh(), region -> fluids.containsKey(mesh.mesh().regions().get(region).name()));
    List<ConditionSets> prescribed = List.of(new ConditionSets(), new ConditionSets());
    ConditionSets loose = new ConditionSets();
    ConditionSets forces = new ConditionSets();
    deck.nodes.forEach(
        (node, card) -> {
          int code = Math.abs(card.whole(3, "the code of the condition", -4, 4));
          List<Optional<Double>> velocity =
              Stream.of(0, 1)
                  .map(
                      axis ->
                          Optional.of(card.real(4 + axis) + 0.0)
                              .filter(value -> code == 4 || code == 2 + axis))
                  .toList();
          List<String> force =
              Stream.of(0, 1)
                  .map(
                      axis ->
                          velocity.get(axis).isPresent() || card.real(4 + axis) == 0
                              ? "0"
                              : around + CaseMap.text(card.real(4 + axis)))
                  .toList();
          if (!fluid.hasNode(node)) {
            if (card.real(4) != 0 || card.real(5) != 0) {
              throw card.error(
                  "node "
                      + (node + 1)
                      + " is not in the viscous mesh, so it takes no force or velocity");
            }
            return;
          } else if (deck.releases.containsKey(node) && code > 1) {
            loose.atNode(
                card,
                node,
                new Loose(velocity, direction(requireNonNull(deck.releases.get(node)))));
          } else {
            Stream.of(0, 1)
                .forEach(
                    axis ->
                        velocity
                            .get(axis)
                            .ifPresent(value -> prescribed.get(axis).atNode(card, node, value)));
          }
          if (!force.equals(List.of("0", "0"))) {
            forces.atNode(card, node, force);
          }
        });
    Stream.of(0, 1)
        .forEach(
            axis ->
                prescribed
                    .get(axis)
                    .pieces(mesh, "uv".substring(axis, axis + 1), 1)
                    .forEach(
                        piece ->
                            piece
                                .addTo(flow, "boundaries")
                                .set("velocity", ConditionSets.along(axis, 2, piece.value()))));
    loose
        .pieces(mesh, "released")
        .forEach(
            piece ->
                piece
                    .addTo(flow, "boundaries")
                    .set("velocity", ((Loose) piece.value()).velocity)
                    .set("release", ((Loose) piece.value()).direction));
    forces
        .pieces(mesh, "loaded")
        .forEach(piece -> piece.addTo(flow, "point_forces").set("force", piece.value()));
    deck.releases.forEach(
        (node, card) -> {
          if (!fluid.hasNode(node)
              || !deck.nodes.containsKey(node)
              || Math.abs(requireNonNull(deck.nodes.get(node)).whole(3)) < 2) {
            draft.noEffect(card, "the release of nodes whose velocity is not constrained");
          }
        });
    Stream.of("u", "v").forEach(name -> draft.extremes(name, name));
  }

  private record Loose(List<Optional<Double>> velocity, String direction) {}

  private static String direction(Card card) {
    int code = card.whole(3, "the code of the release", -2, 2);
    if (code == 0) {
      throw card.error("the code of the release must be 1, -1, 2 or -2, but is 0");
    }
    return (code > 0 ? "+" : "-") + (Math.abs(code) == 1 ? "x" : "y");
  }

  private void writeHeat(CaseMap heat) {

    ConditionSets prescribed = new ConditionSets();
    ConditionSets sources = new ConditionSets();
    deck.nodes.forEach(
        (node, card) -> {
          if (card.whole(3) < 0) {
            prescribed.atNode(card, node, card.real(6));
          } else if (card.real(6) != 0) {
            sources.atNode(
                card,
                node,
                around
                    + CaseMap.text(card.real(6))
                    + (deck.decay.real(0) == 0
                        ? ""
                        : CaseMap.formula("*exp(-%s*t)", deck.decay.real(0))));
          }
        });
    prescribed
        .pieces(mesh, "T", ConditionSets.FEW)
        .forEach(piece -> piece.addTo(heat, "boundaries").set("temperature", piece.value()));
    sources
        .pieces(mesh, "heated")
        .forEach(piece -> piece.addTo(heat, "point_sources").set("power", piece.value()));
    if (!deck.convection.isEmpty()) {
      heat.add(deck.ambient, "boundaries")
          .set(
              "where",
              mesh.nameFaces("cooled", deck.convection.keySet().stream().mapToInt(face -> face)))
          .in("convection")
          .set("coefficient", deck.ambient.real(3))
          .set("ambient", deck.ambient.real(2));
    }
    draft.extremes("T", "T");
  }
}
