package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cards of one block of a COYOTE deck, up to its END, indexed by keyword. The keyword is
 * removed from each card.
 */
final class CoyoteBlock {
  final Card opener;

  private final CaseDraft draft;
  private final Map<String, List<Card>> cards = new LinkedHashMap<>();
  private final Set<String> asked = new HashSet<>();

  /** {@code keywords} are separated by commas. */
  CoyoteBlock(Card opener, List<Card> body, String keywords, CaseDraft draft) {
    this.opener = opener;
    this.draft = draft;
    String[] known = keywords.strip().split(",\\s*", -1);
    body.forEach(
        card ->
            draft
                .problems()
                .attempt(
                    () -> {
                      String keyword = choice(card, 0, known);
                      cards
                          .computeIfAbsent(keyword, key -> new ArrayList<>())
                          .add(card.from(length(keyword)));
                    }));
  }

  /** The longest of some phrases that matches the fields from an index on. */
  static String choice(Card card, int index, String... phrases) {
    List<String> fitting =
        Stream.of(phrases)
            .filter(phrase -> says(card, index, phrase))
            .sorted(Comparator.comparingInt(CoyoteBlock::length).reversed())
            .toList();
    if (fitting.isEmpty()
        || (fitting.size() > 1 && length(fitting.get(0)) == length(fitting.get(1)))) {
      String written =
          String.join(
              " ",
              card.from(index).fields().stream()
                  .limit(3)
                  .takeWhile(field -> !field.matches("[-+.\\d].*|"))
                  .toList());
      throw card.error(
          (fitting.isEmpty()
                  ? "COYOTE has no "
                      + Spelling.quote(written.isEmpty() ? card.text(index) : written)
                      + " here; "
                  : "this is abbreviated too far; ")
              + Spelling.advice(
                  written.toUpperCase(Locale.ROOT),
                  fitting.isEmpty() ? List.of(phrases) : fitting));
    }
    card.slice(index, index + length(fitting.get(0))).use();
    return fitting.get(0);
  }

  /**
   * Whether the fields match a phrase. A word may be abbreviated to three letters, and BCTYPE to
   * two. In a word of more than six letters, only the first five are compared.
   */
  static boolean says(Card card, int index, String phrase) {
    String[] words = phrase.split(" ", -1);
    return IntStream.range(0, words.length)
        .allMatch(
            i -> {
              String given = card.peek(index + i);
              return (given.length()
                          >= (words[i].equals("BCTYPE") ? 2 : Math.min(3, words[i].length()))
                      && words[i].startsWith(given))
                  || (words[i].length() > 6 && given.startsWith(words[i].substring(0, 5)))
                  || given.equals(words[i] + "S")
                  || (words[i].equals("LPREEXPONENTIAL") && given.startsWith("LPRE"));
            });
  }

  static int length(String phrase) {
    return phrase.split(" ", -1).length;
  }

  List<Card> all(String keyword) {
    asked.add(keyword);
    return cards.getOrDefault(keyword, List.of());
  }

  /** Handles each card with a keyword. An error in one card does not stop the others. */
  void each(String keyword, Consumer<Card> action) {
    all(keyword).forEach(card -> draft.problems().attempt(() -> action.accept(card)));
  }

  Optional<Card> one(String keyword) {
    if (all(keyword).size() > 1) {
      throw all(keyword)
          .get(1)
          .error(
              keyword
                  + " is given on line "
                  + all(keyword).get(0).place().line()
                  + " already; keep one of the two");
    }
    return all(keyword).stream().findFirst();
  }

  Card needed(String keyword) {
    return one(keyword)
        .orElseThrow(() -> opener.error("this block needs a " + keyword + " card; add it"));
  }

  Optional<Double> number(String keyword) {
    return one(keyword).map(card -> card.endingBefore(1).needed(0, "the value"));
  }

  /** Copies a card's number to a key, if the block has that card. */
  void copy(String keyword, CaseMap target, String key) {
    number(keyword).ifPresent(value -> target.set(needed(keyword), key, value));
  }

  /** Warns that the whole block has no effect. */
  void reportNoEffect(String what) {
    cards.values().forEach(given -> given.forEach(Card::use));
    draft.noEffect(opener, what);
  }

  /** Warns that the cards which were never read have no effect. */
  void reportUnread() {
    cards.forEach(
        (keyword, given) ->
            given.stream()
                .filter(card -> !asked.contains(keyword))
                .forEach(card -> draft.noEffect(card, keyword)));
  }
}
