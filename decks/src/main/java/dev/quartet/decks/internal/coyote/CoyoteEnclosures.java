package dev.quartet.decks.internal.coyote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ExternalMesh;
import dev.quartet.model.internal.input.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Translates COYOTE's ENCLOSURE and VIEWFACTOR cards into enclosure radiation. */
final class CoyoteEnclosures {
  /** COYOTE's default settings, which correspond to Quartet's default integration. */
  private static final double USUAL_RESOLUTION = 50;

  private static final double USUAL_INTERVALS = 5;
  private static final double USUAL_SEPARATION = 5;
  private static final int FINEST = 8;

  /** What the files of view factors that Quartet writes begin with. */
  private static final byte[] MAGIC = "QUARTETVF".getBytes(UTF_8);

  private final CaseDraft draft;
  private final Map<Integer, CaseMap> enclosures = new TreeMap<>();
  private final Map<Integer, Integer> refinements = new HashMap<>();

  /** {@code walls} has the BCTYPE cards of each enclosure. */
  CoyoteEnclosures(
      CoyoteBlock problem, Map<Integer, List<Card>> walls, ExternalMesh mesh, CaseDraft draft) {
    this.draft = draft;
    problem.each("ENCLOSURE", card -> enclose(card, walls, mesh));
    walls.forEach(
        (number, cards) ->
            draft
                .problems()
                .add(
                    cards.get(0).place(),
                    "the deck has no ENCLOSURE card for enclosure " + number + "; add one"));
    if (!enclosures.isEmpty()) {
      problem.each("VIEWFACTOR IO", this::keepIn);
      problem.each("VIEWFACTOR COMPUTATION", this::readMethod);
      problem.each("VIEWFACTOR GRID", this::readGrid);
    }
  }

  Collection<CaseMap> all() {
    return enclosures.values();
  }

  private void enclose(Card card, Map<Integer, List<Card>> walls, ExternalMesh mesh) {
    card.endingBefore(8)
        .named(
            ",,,,the row-sum tolerance, the area of the opening, its temperature, its emissivity");
    List<Card> sets =
        Optional.ofNullable(walls.remove(card.whole(0)))
            .orElseThrow(
                () ->
                    card.error(
                        "no BCTYPE=ENCLOSURE RADIATION card names this enclosure, or it is given"
                            + " twice; remove it"));
    CaseMap keys =
        draft
            .subsystem("radiation")
            .add(card, "enclosures")
            .set(
                "where", sets.stream().map(set -> mesh.set(set, 0, false).label().name()).toList());
    enclosures.put(card.whole(0), keys);
    if (CoyoteBlock.choice(card, 1, "FULL", "PARTIAL").equals("PARTIAL")) {
      keys.set("ambient", card.real(6));
      if (card.needed(7, "the emissivity of the opening") != 1) {
        keys.set("ambient_emissivity", card.real(7))
            .set("ambient_area", card.needed(5, "the area of the opening"));
      }
    }
    if (card.has(2) && CoyoteBlock.choice(card, 2, "BLOCKING", "NOBLOCKING").equals("NOBLOCKING")) {
      draft.noEffect(card.pick(2), "NOBLOCKING; shadows always count");
    }
    if (card.has(3) && CoyoteBlock.choice(card, 3, "SMOOTH", "NOSMOOTH").equals("NOSMOOTH")) {
      draft.noEffect(card.pick(3), "NOSMOOTH; view factors are always made to conserve energy");
    }
  }

  /**
   * Quartet's file serves for both directions: it is reused if it fits the geometry, and written
   * otherwise.
   */
  private void keepIn(Card card) {
    boolean reads = CoyoteBlock.choice(card, 0, "READ", "WRITE").equals("READ");
    if (!card.endingBefore(3).has(1)) {
      throw card.error("the name of the file is missing; add it");
    } else if (card.has(2)) {
      draft.noEffect(
          card.pick(2),
          "the format "
              + CoyoteBlock.choice(card, 2, "ASCII", "BINARY", "XDR", "NETCDF")
              + "; view factors are kept in Quartet's own");
    }
    enclosures.forEach(
        (number, keys) -> {
          String name = card.text(1) + (enclosures.size() > 1 ? "." + number : "");
          Optional<Path> file = draft.options().existing(name);
          if (file.isPresent() ? !isQuartets(file.get()) : reads) {
            draft.noEffect(
                card,
                "VIEWFACTOR IO, since "
                    + Spelling.quote(name)
                    + (file.isPresent() ? " was not written by Quartet" : " is not beside the deck")
                    + "; the view factors are computed from the mesh");
          } else if (keys.has("view_factors") && reads) {
            draft.noEffect(
                card, "VIEWFACTOR IO=READ; the file of the other VIEWFACTOR IO card is used");
          } else {
            keys.set(card, "view_factors", name);
          }
        });
  }

  private static boolean isQuartets(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private void readMethod(Card card) {
    card.endingBefore(4).named(", the storage format, the resolution, the print option");
    String method = CoyoteBlock.choice(card, 0, "HEMICUBE", "FACET");
    draft.noEffect(
        card.pick(0),
        "the method " + method + "; view factors are integrated adaptively, with exact shadows");
    if (method.equals("HEMICUBE")) {
      enclosures
          .keySet()
          .forEach(number -> refine(number, card.pick(2), USUAL_RESOLUTION, "the resolution"));
    }
  }

  private void readGrid(Card card) {
    card.endingBefore(9)
        .named(
            ",, the rotational divisions, the x-grid divisions, the y-grid divisions, the z-grid"
                + " divisions,, the clipping factor, the number of threads");
    int number = card.whole(0);
    if (!enclosures.containsKey(number)) {
      throw card.error(
          "the deck has no enclosure " + number + "; it has " + Spelling.list(enclosures.keySet()));
    }
    refine(number, card.pick(1), USUAL_INTERVALS, "the number of surface intervals");
    refine(number, card.pick(6), USUAL_SEPARATION, "the separation distance");
  }

  /**
   * A setting that is finer than COYOTE's default refines Quartet's integration by at least the
   * same factor.
   */
  private void refine(int number, Card setting, double usual, String what) {
    double ratio = setting.real(0, usual) / usual;
    if (ratio > 1) {
      int factor = Integer.highestOneBit(2 * (int) Math.ceil(Math.min(ratio, FINEST)) - 1);
      requireNonNull(enclosures.get(number))
          .set(setting, "refinement", requireNonNull(refinements.merge(number, factor, Math::max)));
    }
    if (ratio < 1 || ratio > FINEST) {
      draft.noEffect(
          setting,
          what
              + (ratio < 1
                  ? " below " + CaseMap.text(usual)
                  : " above " + CaseMap.text(FINEST * usual)));
    }
  }
}
