package dev.quartet.decks.internal.coyote;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ExternalMesh;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.StandardFields;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Translates COYOTE's VELOCITY cards, and the fields from another code that may go with them. */
final class CoyoteMotion {
  /** Quartet's name for each variable of an external file, without its X, Y or Z. */
  private static final Map<String, String> FIELDS =
      Map.of(
          "DISPL",
          StandardFields.DISPLACEMENT,
          "VEL",
          StandardFields.VELOCITY,
          "JHEAT",
          StandardFields.JOULE_HEATING,
          "MAG",
          "MAG",
          "STATUS",
          StandardFields.ELEMENT_STATUS);

  private final ExternalMesh mesh;
  private final CoyoteValues values;
  private final CaseDraft draft;
  private final int dimension;

  /** For each frame, the card of each block. */
  private final Map<String, Map<String, Card>> frames = new LinkedHashMap<>();

  /** For each field that is supplied, its variable in the file. */
  private final Map<String, String> supplied = new LinkedHashMap<>();

  CoyoteMotion(ExternalMesh mesh, int dimension, CoyoteValues values, CaseDraft draft) {
    this.mesh = mesh;
    this.dimension = dimension;
    this.values = values;
    this.draft = draft;
  }

  boolean movesMesh() {
    return supplied.containsKey(StandardFields.DISPLACEMENT) || frames.containsKey("LAGRANGIAN");
  }

  boolean hasStatus() {
    return supplied.containsKey(StandardFields.ELEMENT_STATUS);
  }

  void write(CoyoteBlock problem) {
    problem.all("VELOCITY").forEach(this::noteFrame);
    List<Card> external =
        Stream.of("NODAL", "ELEMENT")
            .flatMap(kind -> problem.all("EXTERNAL " + kind + " FIELD").stream())
            .toList();
    external.forEach(this::noteFields);
    boolean integrates = frames.containsKey("EXTERNAL") && followExternal();
    if (!supplied.isEmpty()) {
      supply(external.get(0), integrates);
    }
    frames.forEach(
        (frame, blocks) -> {
          if (!frame.equals("EXTERNAL")) {
            prescribe(draft.subsystem(frame.equals("EULERIAN") ? "heat" : "motion"), blocks);
          }
        });
  }

  private void noteFrame(Card card) {
    String frame = CoyoteBlock.choice(card, 0, "EULERIAN", "LAGRANGIAN", "EXTERNAL");
    String block = frame.equals("EXTERNAL") && !card.has(1) ? "" : mesh.block(card, 1).name();
    if (frames.computeIfAbsent(frame, key -> new LinkedHashMap<>()).put(block, card) != null) {
      throw card.error("another card gives this block a velocity; keep one of the two");
    } else if (frames.containsKey("EXTERNAL") && frames.containsKey("LAGRANGIAN")) {
      throw card.error(
          "an EXTERNAL motion is for the whole mesh, so no block can be LAGRANGIAN too; keep one"
              + " kind");
    }
  }

  private void noteFields(Card card) {
    for (int i = 0; i < card.size(); i++) {
      String stem = card.word(i).replaceFirst("(?<=DISPL|VEL)[XYZ]$", "");
      supplied.put(
          Optional.ofNullable(FIELDS.get(stem))
              .orElseThrow(
                  () ->
                      card.error(
                          "COYOTE reads no "
                              + Spelling.quote(stem)
                              + "; use DISPLX, VELX and their kin, MAG, JHEAT or STATUS")),
          stem);
    }
  }

  /** Tells whether the displacement must be integrated from the velocity. */
  private boolean followExternal() {
    Map<String, Card> blocks = requireNonNull(frames.get("EXTERNAL"));
    Card card = blocks.values().iterator().next();
    if (!blocks.containsKey("") && blocks.size() < mesh.mesh().regions().size()) {
      draft.noEffect(card, "the choice of blocks; the external file moves the whole mesh");
    }
    if (supplied.containsKey(StandardFields.DISPLACEMENT)) {
      return false;
    } else if (!supplied.containsKey(StandardFields.VELOCITY)) {
      throw card.error(
          "an EXTERNAL motion needs DISPLX or VELX and their kin; name them under EXTERNAL NODAL"
              + " FIELD");
    }
    supplied.put(StandardFields.DISPLACEMENT, "VEL");
    return true;
  }

  private void supply(Card card, boolean integrates) {
    CaseMap keys =
        draft
            .root()
            .in("subsystems")
            .in(card, "external_fields")
            .set("physics", "recorded")
            .set("file", draft.results(card, "external", "the fields of another code").toString())
            .set("provides", List.copyOf(supplied.keySet()))
            .setUnlessZero("absent", hasStatus() ? 1 : 0);
    supplied.forEach(keys.in("variables")::set);
    if (integrates) {
      keys.set("integrated", StandardFields.DISPLACEMENT);
    }
    if (!supplied.containsKey(StandardFields.VELOCITY) || frames.containsKey("EULERIAN")) {
      return;
    } else if (supplied.containsKey(StandardFields.DISPLACEMENT)) {
      // The mesh moves with the material, so there is no advection.
      draft.subsystem("heat").set(card, "velocity", new double[dimension]);
    } else {
      draft.warn(
          card,
          "no VELOCITY card says what the external velocity moves, so it carries heat through the"
              + " fixed mesh; add VELOCITY=EXTERNAL to move the mesh");
    }
  }

  private void prescribe(CaseMap subsystem, Map<String, Card> blocks) {
    Card first = blocks.values().iterator().next();
    Map<String, List<String>> all = new LinkedHashMap<>();
    mesh.mesh()
        .regions()
        .forEach(region -> all.put(region.name(), Collections.nCopies(dimension, "0")));
    blocks.forEach(
        (block, card) ->
            all.put(
                block,
                values.several(
                    card.from(2),
                    Stream.of("X", "Y", "Z")
                        .limit(dimension)
                        .map(
                            axis ->
                                new CoyoteValues.Routine(
                                    "USRVEL" + axis, card.text(1), "the velocity along " + axis))
                        .toList())));
    subsystem.set(
        first,
        "velocity",
        IntStream.range(0, dimension)
            .mapToObj(axis -> CaseMap.byRegion(first.place(), all, velocity -> velocity.get(axis)))
            .toList());
  }
}
