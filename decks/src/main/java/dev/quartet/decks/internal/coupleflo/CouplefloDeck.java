package dev.quartet.decks.internal.coupleflo;

import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.FixedCards;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.Place;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Translates the decks of MESH9, FRONT9 and PLAST9: one after another in a file, or in files whose
 * names differ only by those words.
 */
public final class CouplefloDeck {
  private final CaseDraft draft;
  private Cards lines;

  private CouplefloDeck(Cards lines, CaseDraft draft) {
    this.lines = lines;
    this.draft = draft;
  }

  public static void translate(String text, CaseDraft draft) {
    CouplefloDeck deck = new CouplefloDeck(cards(text, draft.options().deck(), draft), draft);
    Mesh9 mesh = new Mesh9();
    // A deck that begins with FRONT9 has its mesh on cards; its second card has no reals.
    if (!Pattern.compile("\\A\\s*+5\\h*+\\n(\\h*+\\d++){5}").matcher(text).find()) {
      mesh.generate(deck.begin("mesh9"));
    }
    Front9 front = new Front9(deck.begin("front9"), mesh, draft);
    Plast9 plast =
        new Plast9(deck.begin("plast9"), mesh.points.size(), front.thermal.length, draft);
    deck.lines.skipBlank();
    deck.lines
        .peek()
        .ifPresent(card -> draft.noEffect(card, "the lines from here on, such as those of PLOT9"));
    new CouplefloCase(mesh, front, plast, draft).write();
  }

  /** Without the marks that ended a record on the old machines. */
  private static Cards cards(String text, Path file, CaseDraft draft) {
    return draft
        .lines(text, file)
        .where(card -> !card.line().matches("(?i)\\s*(\\*EO[RF]|7/8/9|6/7/8/9)\\s*"));
  }

  private FixedCards begin(String program) {
    lines.skipBlank();
    if (!lines.hasNext()) {
      Path deck = draft.options().deck();
      String name = String.valueOf(deck.getFileName());
      Path file =
          draft
              .options()
              .file(program)
              .or(
                  () ->
                      Optional.of(name.replaceFirst("(?i)mesh9|front9", program))
                          .filter(other -> !other.equalsIgnoreCase(name))
                          .flatMap(draft.options()::beside))
              .orElseThrow(
                  () ->
                      Place.of(deck.toString(), 0)
                          .error(
                              "ends before the cards of "
                                  + program.toUpperCase(Locale.ROOT)
                                  + "; add them, or name their file with --set deck."
                                  + program
                                  + "=FILE"));
      lines =
          cards(
              TextFile.read(file, Place.of(deck.toString(), 0), TextFile.DECK_LIMIT), file, draft);
      lines.skipBlank();
    }
    return new FixedCards(lines, draft.problems());
  }
}
