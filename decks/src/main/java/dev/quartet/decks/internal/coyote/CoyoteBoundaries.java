package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ExternalMesh;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.model.internal.physics.BoundaryKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Translates COYOTE's BCTYPE cards into boundary conditions. */
final class CoyoteBoundaries {
  private final CoyoteBlock problem;
  private final ExternalMesh mesh;
  private final CoyoteValues values;
  private final CaseDraft draft;
  private final CaseMap heat;
  private final Map<Integer, List<Card>> walls = new TreeMap<>();

  CoyoteBoundaries(CoyoteBlock problem, ExternalMesh mesh, CoyoteValues values, CaseDraft draft) {
    this.problem = problem;
    this.mesh = mesh;
    this.values = values;
    this.draft = draft;
    heat = draft.subsystem("heat");
  }

  CoyoteEnclosures write() {
    problem.each(
        "BCTYPE",
        card -> {
          String kind =
              CoyoteBlock.choice(
                  card,
                  0,
                  "TEMPERATURE",
                  "HEAT SOURCE",
                  "HEAT FLUX",
                  "CONVECTION",
                  "RADIATION",
                  "CONTACT",
                  "ENCLOSURE RADIATION");
          Card rest = card.from(CoyoteBlock.length(kind));
          switch (kind) {
            case "TEMPERATURE" -> plain(rest, true, "boundaries", "temperature", "USRT");
            case "HEAT SOURCE" -> plain(rest, true, "point_sources", "power", "USRQ");
            case "HEAT FLUX" -> plain(rest, false, "boundaries", "heat_flux", "USRFLX");
            case "CONVECTION" -> exchange(rest, "convection", "coefficient", "USRHTC", "USRTRC");
            case "RADIATION" ->
                exchange(requireSigma(rest), "radiation", "emissivity", "USRFF", "USRTRR");
            case "CONTACT" -> contact(rest);
            default ->
                walls
                    .computeIfAbsent(
                        requireSigma(rest).endingBefore(2).whole(1), number -> new ArrayList<>())
                    .add(rest);
          }
        });
    return new CoyoteEnclosures(problem, walls, mesh, draft);
  }

  private Card requireSigma(Card card) {
    if (problem.all("SIGMA").isEmpty()) {
      throw card.error("COYOTE has no units, so radiation needs a SIGMA card; add it");
    }
    return card;
  }

  private void plain(Card card, boolean ofNodes, String list, String key, String routine) {
    Label set = mesh.set(card, 0, ofNodes).label();
    String value =
        values.scaled(
            card.from(1),
            new CoyoteValues.Routine(routine, card.text(0), "the " + key.replace('_', ' ')));
    heat.add(card, list).set("where", set.name()).set(key, distributed(value, set));
  }

  private String distributed(String value, Label set) {
    return mesh.mesh().metadata().factors(set).isPresent()
        ? CaseMap.formula("%s*" + BoundaryKeys.FACTOR, value)
        : value;
  }

  private void exchange(
      Card card, String kind, String key, String ownRoutine, String ambientRoutine) {
    Label set = mesh.set(card, 0, false).label();
    CoyoteBlock.choice(card, 1, "COEFFICIENT");
    int second =
        IntStream.range(2, card.size())
            .filter(
                i ->
                    CoyoteBlock.says(card, i, "TREFERENCE")
                        || CoyoteBlock.says(card, i, "REFERENCE"))
            .findFirst()
            .orElseThrow(
                () -> card.error("the reference temperature is missing; add TREFERENCE=VALUE"));
    card.pick(second).use();
    heat.add(card, "boundaries")
        .set("where", set.name())
        .in(kind)
        .set(
            key,
            distributed(
                values.scaled(
                    card.slice(2, second),
                    new CoyoteValues.Routine(
                        ownRoutine, card.text(0), "the coefficient of " + kind)),
                set))
        .set(
            "ambient",
            values.scaled(
                card.from(second + 1),
                new CoyoteValues.Routine(
                    ambientRoutine, card.text(0), "the reference temperature")));
  }

  private void contact(Card card) {
    List<String> sides =
        Stream.of(0, 2)
            .map(
                at ->
                    CoyoteBlock.choice(card, at, "SURFACE", "BLOCK").equals("BLOCK")
                        ? "region:" + mesh.block(card, at + 1).name()
                        : "boundary:" + mesh.set(card, at + 1, false).label().name())
            .toList();
    CoyoteBlock.choice(card, 4, "COEFFICIENT");
    heat.add(card, "contacts")
        .set("between", sides)
        .set(
            "conductance",
            values.scaled(
                card.from(5),
                new CoyoteValues.Routine(
                    "USRHTG",
                    card.text(1) + "_" + card.text(3),
                    "the conductance, perhaps by gap, T_first and T_second")));
  }
}
