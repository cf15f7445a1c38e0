package dev.quartet.decks.internal;

import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.DeckOptions;
import dev.quartet.decks.internal.common.Translation;
import dev.quartet.decks.internal.coupleflo.CouplefloDeck;
import dev.quartet.decks.internal.coyote.CoyoteDeck;
import dev.quartet.decks.internal.edm.EdmDeck;
import dev.quartet.decks.internal.nachos.NachosDeck;
import dev.quartet.decks.internal.pak.PakDeck;
import java.util.regex.Pattern;

/** The programs whose input decks can be read, and how each format is recognised. */
public enum DeckFormat {
  NACHOS,
  COYOTE,
  COUPLEFLO,
  PAK_KTM,
  EDM;

  private static final String WHOLE = "[+-]?+\\d++";
  private static final String REAL = "[+-]?+[\\d.]++(?:[ED]?+[+-]?+\\d++)?+";

  public boolean fits(String text) {
    String head = text.substring(0, Math.min(text.length(), 1 << 14));
    return switch (this) {
      case NACHOS -> has(text, "^\\h*+MESH[\\h,=]++(IN|EX)TERNAL");
      case COYOTE -> has(text, "^\\h*+PRO\\w*+[\\h,=]++DEF");
      case COUPLEFLO -> has(head, "\\A\\s*+\\d++\\h*+\\n(\\h*+" + REAL + ",?+){4}");
      case PAK_KTM ->
          (has(text.substring(Math.max(0, text.length() - 400)), "^\\h*+STOP\\s*+\\z")
                  && has(head, "^[ \\d-]{60}"))
              || has(head, "^C[ *-].*HEADING CARD");
      case EDM ->
          has(
                  head,
                  "\\A.*+\\n\\s*+[23]([\\h,]++"
                      + WHOLE
                      + "){6}.*+\\n\\s*+\\d++([\\h,]++"
                      + REAL
                      + "){2}")
              && !has(head, "\\A\\s*+\\d++\\h*+\\n")
              && !PAK_KTM.fits(text);
    };
  }

  private static boolean has(String text, String pattern) {
    return Pattern.compile(pattern, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE)
        .matcher(text)
        .find();
  }

  /** Throws {@link BadInput}. The names of the mesh files begin with {@code stem}. */
  public Translation translate(String text, DeckOptions options, String stem) {
    CaseDraft draft = new CaseDraft(options, stem);
    draft
        .problems()
        .attempt(
            () -> {
              switch (this) {
                case NACHOS -> NachosDeck.translate(text, draft);
                case COYOTE -> CoyoteDeck.translate(text, draft);
                case COUPLEFLO -> CouplefloDeck.translate(text, draft);
                case PAK_KTM -> PakDeck.translate(text, draft);
                case EDM -> EdmDeck.translate(text, draft);
              }
            });
    return draft.finish();
  }
}
