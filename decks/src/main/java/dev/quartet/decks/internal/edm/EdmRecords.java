package dev.quartet.decks.internal.edm;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import java.util.Collections;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads records as Fortran's list-directed input does. A record starts on a new line and may
 * continue on further lines. The rest of its last line is ignored.
 */
record EdmRecords(Cards cards) {
  private static final Pattern REPEAT = Pattern.compile("(\\d{1,3})\\*(.+)");

  Card next(int count, String what) {
    return atLeast(fields(cards.next(what).ofKind(what)), count, what);
  }

  Card atLeast(Card start, int count, String what) {
    Card all = start;
    while (all.size() < count) {
      all =
          all.followedBy(
              fields(
                  cards
                      .next("the rest of " + what + " from line " + start.place().line())
                      .ofKind(what)));
    }
    return all;
  }

  /** Reads a record that contains only the number of records that follow. */
  int count(String what) {
    return cards.count(next(1, what), 0, what, 0);
  }

  private static Card fields(Card line) {
    Card plain = Cards.split(line);
    return plain.cut(
        plain.fields().subList(0, plain.size()).stream()
            .flatMap(
                field -> {
                  Matcher repeat = REPEAT.matcher(field);
                  return repeat.matches()
                      ? Collections.nCopies(Integer.parseInt(repeat.group(1)), repeat.group(2))
                          .stream()
                      : Stream.of(field);
                })
            .toList());
  }
}
