package dev.quartet.decks.internal.coyote;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ExternalMesh;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Translates the PROBLEM DEFINITION block of COYOTE. */
final class CoyoteProblem {
  static final String KEYWORDS =
      """
      GEOMETRY, ELEMENT BLOCK, BCTYPE, ENCLOSURE, VIEWFACTOR IO, VIEWFACTOR COMPUTATION, VIEWFACTOR GRID, VELOCITY,
      EXTERNAL NODAL FIELD, EXTERNAL ELEMENT FIELD, PRINTED OUTPUT, OUTPUT LOCATIONS, SPECIAL OUTPUT, HEAT FLUX, HEAT FUNCTION, DEATH,
      DELETE MATERIAL, ADD MATERIAL, SIGMA, GAS CONSTANT
      """;

  final CoyoteBlock block;
  final Map<String, CoyoteMaterial> regions = new LinkedHashMap<>();
  final CoyoteEnclosures enclosures;

  private final CaseDraft draft;
  private final CaseMap heat;
  private final int dimension;
  private final ExternalMesh mesh;
  private final CoyoteMotion motion;

  CoyoteProblem(
      CoyoteBlock block,
      Map<String, CoyoteMaterial> materials,
      CoyoteValues values,
      CaseDraft draft) {
    this.block = block;

    this.draft = draft;
    heat = draft.subsystem("heat");

    Card card = block.needed("GEOMETRY");
    String geometry = CoyoteBlock.choice(card, 0, "2D", "AXISYMMETRIC", "3D");
    dimension = geometry.equals("3D") ? 3 : 2;
    draft
        .root()
        .set(
            card, "geometry", geometry.equals("2D") ? "planar" : geometry.toLowerCase(Locale.ROOT));
    mesh = ExternalMesh.of(block.opener, draft.options(), dimension == 3);
    draft.useMesh(block.opener, mesh.file());
    block
        .number("SIGMA")
        .ifPresent(
            value ->
                draft.root().in("constants").set(block.needed("SIGMA"), "stefan_boltzmann", value));
    block
        .number("GAS CONSTANT")
        .ifPresent(
            value ->
                draft
                    .root()
                    .in("constants")
                    .set(block.needed("GAS CONSTANT"), "gas_constant", value));
    fill(materials);
    enclosures = new CoyoteBoundaries(block, mesh, values, draft).write();
    motion = new CoyoteMotion(mesh, dimension, values, draft);
    draft.problems().attempt(() -> motion.write(block));
    addAndRemove();
    measure();
  }

  boolean moves() {
    return motion.movesMesh();
  }

  boolean losesElements() {
    return motion.hasStatus() || heat.has("births") || heat.has("deaths");
  }

  private void fill(Map<String, CoyoteMaterial> materials) {
    draft
        .problems()
        .forEach(
            block.all("ELEMENT BLOCK"),
            card -> {
              CoyoteMaterial material =
                  Optional.ofNullable(materials.get(card.endingBefore(3).word(1)))
                      .orElseThrow(
                          () ->
                              card.error(
                                  "the deck has no material "
                                      + Spelling.quote(card.text(1))
                                      + "; "
                                      + Spelling.advice(card.word(1), materials.keySet())));
              if (regions.put(mesh.block(card, 0).name(), material) != null) {
                throw card.error("another card gives this block a material; keep one of the two");
              } else if (card.has(2)) {
                draft.noEffect(card, "the integration rule");
              }
            });
    mesh.mesh().regions().stream()
        .filter(region -> !regions.containsKey(region.name()))
        .findFirst()
        .ifPresent(
            region -> {
              throw block.opener.error(
                  "the mesh's block "
                      + region
                      + " has no material; add an ELEMENT BLOCK card for it");
            });
    materials
        .values()
        .forEach(
            material ->
                draft
                    .problems()
                    .attempt(
                        () -> {
                          List<String> own =
                              regions.keySet().stream()
                                  .filter(region -> material.equals(regions.get(region)))
                                  .toList();
                          if (own.isEmpty()) {
                            material.block().reportNoEffect("a material that no block has");
                          } else {
                            material.write(own, dimension);
                            material
                                .initialTemperature(); // Read here so that its card is not reported
                            // as unused.
                            material.block().reportUnread();
                          }
                        }));
    heat.set(
        "initial",
        CaseMap.byRegion(block.opener.place(), regions, CoyoteMaterial::initialTemperature));
  }

  private void addAndRemove() {
    block.each(
        "DEATH",
        card -> {
          String variable =
              !card.has(2) || CoyoteBlock.says(card.pick(2).use(), 0, "TEMPERATURE")
                  ? "T"
                  : card.word(2).equals("TDOT") ? "T_rate" : CoyoteReactions.variable(card.word(2));
          boolean below =
              card.endingBefore(4).has(3)
                  && CoyoteBlock.choice(card, 3, "MAXIMUM", "MINIMUM").equals("MINIMUM");
          heat.add(card, "deaths")
              .set("region", mesh.block(card, 0).name())
              .set(
                  "when",
                  variable + (below ? " < " : " > ") + CaseMap.text(card.needed(1, "the level")));
        });
    block.each("DELETE MATERIAL", card -> timed(card, "deaths"));
    block.each(
        "ADD MATERIAL",
        card ->
            timed(card, "births")
                .set(
                    "temperature",
                    requireNonNull(regions.get(mesh.block(card, 0).name())).initialTemperature()));
  }

  private CaseMap timed(Card card, String list) {
    if (card.endingBefore(3).has(1)) {
      CoyoteBlock.choice(card, 1, "TIME");
    }
    return heat.add(card, list)
        .set("region", mesh.block(card, 0).name())
        .set("at", card.needed(2, "the time"));
  }

  private void measure() {
    draft.extremes("T", "T");
    List<CaseMap> points = new ArrayList<>();
    block.each(
        "SPECIAL OUTPUT",
        card -> {
          int count =
              card.whole(
                  0,
                  "the number of points that follow",
                  (card.size() - 2) / dimension + 1,
                  (card.fields().size() - 2) / dimension + 1);
          IntStream.range(0, count)
              .forEach(
                  i ->
                      points.add(
                          draft
                              .monitor(card, "TP" + (points.size() + 1))
                              .set("probe", "T")
                              .set("at", card.reals(1 + i * dimension, dimension))));
        });
    List<CaseMap> flows = new ArrayList<>();
    block.each(
        "HEAT FLUX",
        card ->
            IntStream.range(0, card.size())
                .forEach(
                    i ->
                        flows.add(
                            draft
                                .monitor(card, "QN" + (flows.size() + 1))
                                .set("heat_flow", mesh.set(card, i, false).label().name())
                                .set("scale", -1))));
    block
        .one("HEAT FUNCTION")
        .ifPresent(
            card ->
                heat.in("results")
                    .set(
                        card,
                        "HFUN",
                        "heat_function"
                            + (card.real(0) == 0 ? "" : CaseMap.formula(" + %s", card.real(0)))));
  }
}
