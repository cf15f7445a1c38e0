package dev.quartet.decks.internal.coyote;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Translates a value on a COYOTE card, which is a number, a function of time or temperature, or a
 * user subroutine.
 */
final class CoyoteValues {
  /** A subroutine, what it is asked for, and what it is to return. */
  record Routine(String name, String use, String meaning) {}

  private final CaseDraft draft;
  private final Map<String, CaseMap> tables = new HashMap<>();
  private final Map<String, Card> unused = new LinkedHashMap<>();

  CoyoteValues(CaseDraft draft) {
    this.draft = draft;
  }

  void define(Card opener, boolean ofTime, List<Card> rows) {
    List<double[]> pairs = new ArrayList<>();
    for (Card row : rows) {
      for (int i = 0; i < row.size(); i += 2) {
        double[] pair = {row.needed(i, "an argument"), row.needed(i + 1, "the function's value")};
        if (!pairs.isEmpty() && pair[0] <= pairs.get(pairs.size() - 1)[0]) {
          throw row.error(
              "a function's arguments must increase; sort its rows, and move a repeated one a"
                  + " little");
        }
        pairs.add(pair);
      }
    }
    if (tables.put(
            name(ofTime, opener, 2),
            new CaseMap(opener.place()).set("of", ofTime ? "t" : "T").set("table", pairs))
        != null) {
      throw opener.error("another function has this number; choose a new one");
    }
    unused.put(name(ofTime, opener.endingBefore(3), 2), opener);
  }

  /** A function that only the expression for a subroutine names is a parameter too. */
  void listUnused() {
    unused.forEach(
        (name, opener) -> {
          if (draft.options().isMentioned(name)) {
            draft.root().in("parameters").set(name, requireNonNull(tables.get(name)));
          } else {
            draft.noEffect(opener, "a function that no card names");
          }
        });
  }

  private static String name(boolean ofTime, Card card, int index) {
    return (ofTime ? "TFUN" : "VFUN")
        + card.whole(index, "the function's number", 1, Integer.MAX_VALUE);
  }

  /** Reads a card that contains a single value. */
  String of(Card card, Routine routine) {
    return several(card, List.of(routine)).get(0);
  }

  /** A value for each routine. Numbers that are left out are 0. */
  List<String> several(Card card, List<Routine> routines) {
    card.endingBefore(isFunction(card) ? 4 : 3);
    if (CoyoteBlock.says(card, 0, "USER")) {
      card.pick(0).use();
      return routines.stream()
          .map(routine -> draft.subroutine(card, routine.name, routine.use, routine.meaning))
          .toList();
    }
    card.endingBefore(routines.size() > 1 ? 4 : isFunction(card) ? 2 : 1)
        .needed(isFunction(card) ? 1 : 0, "the value");
    return IntStream.range(0, routines.size())
        .mapToObj(i -> isFunction(card) ? function(card, 1 + i) : CaseMap.text(card.real(i)))
        .toList();
  }

  /** A value, and after it a factor that may be left out. */
  String scaled(Card card, Routine routine) {
    int end = isFunction(card) ? 2 : 1;
    String value = of(card.slice(0, end), routine);
    double factor = card.endingBefore(end + 1).real(end, 1);
    if (factor != 1 && CoyoteBlock.says(card, 0, "USER")) {
      draft.noEffect(card, "a factor on a user's subroutine");
      return value;
    }
    return factor == 1 ? value : CaseMap.formula("%s*%s", factor, value);
  }

  private static boolean isFunction(Card card) {
    return CoyoteBlock.says(card, 0, "TFUNCTION") || CoyoteBlock.says(card, 0, "VFUNCTION");
  }

  private String function(Card card, int index) {
    boolean ofTime = CoyoteBlock.says(card, 0, "TFUNCTION");
    String name = name(ofTime, card, index);
    card.pick(0).use();
    unused.remove(name);
    draft
        .root()
        .in("parameters")
        .set(
            name,
            Optional.ofNullable(tables.get(name))
                .orElseThrow(
                    () ->
                        card.error(
                            "the deck has no "
                                + (ofTime ? "TIME" : "VARIABLE")
                                + " FUNCTION "
                                + card.text(index)
                                + "; add it")));
    return name;
  }
}
