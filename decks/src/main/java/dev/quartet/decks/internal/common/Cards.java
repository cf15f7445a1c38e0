package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A cursor that reads the cards of a deck in order. */
public final class Cards {
  private static final Pattern DELIMITER = Pattern.compile("\\s*+[,=]\\s*+|\\s++");
  private static final Pattern CONTINUED = Pattern.compile("[,=\\s]\\*$");
  private static final int LONGEST_CARD = 100_000;

  private final List<Card> all;
  private final Place end;
  private int next;

  public Cards(List<Card> all, Place end) {
    this.all = all;
    this.end = end;
  }

  /** A card for each line, with no fields yet. */
  static Cards lines(String text, Path file) {
    List<Card> cards = new ArrayList<>();
    String name = file.toString();
    // Text that was copied from a document may have no-break spaces.
    text.replace('\u00a0', ' ')
        .lines()
        .forEach(line -> cards.add(bounded(new Card(Place.of(name, cards.size() + 1), line))));
    return new Cards(cards, Place.of(name, Math.max(1, cards.size())));
  }

  /**
   * Fields end at a comma, an equals sign or a blank; a $ starts a remark, and a * continues the
   * card.
   */
  static Cards freeField(String text, Path file) {
    Cards lines = lines(text, file);
    List<Card> cards = new ArrayList<>();
    while (lines.hasNext()) {
      Card card = bare(lines.next(""));
      while (CONTINUED.matcher(card.line()).find()) {
        String more = bare(lines.next("the rest of a card that ends in *")).line();
        card =
            bounded(
                new Card(card.place(), card.line().substring(0, card.line().length() - 1) + more));
      }
      if (!card.line().isEmpty()) {
        cards.add(split(card));
      }
    }
    return new Cards(cards, lines.end);
  }

  public static Card split(Card card) {
    return card.cut(
        card.line().isBlank() ? List.of() : List.of(DELIMITER.split(card.line().strip(), -1)));
  }

  private static Card bare(Card card) {
    int remark = card.line().indexOf('$');
    return new Card(
        card.place(), (remark < 0 ? card.line() : card.line().substring(0, remark)).strip());
  }

  private static Card bounded(Card card) {
    if (card.line().length() > LONGEST_CARD) {
      throw card.error(
          "a card may have up to " + LONGEST_CARD + " characters; is this the right file?");
    }
    return card;
  }

  /** The remaining cards that pass a test. */
  public Cards where(Predicate<Card> test) {
    return new Cards(all.subList(next, all.size()).stream().filter(test).toList(), end);
  }

  Stream<Line> sources() {
    return all.stream().map(Card::source);
  }

  /** Marks the fields of all remaining cards as used. */
  public void useRest() {
    all.subList(next, all.size()).forEach(Card::use);
  }

  public boolean hasNext() {
    return next < all.size();
  }

  public int remaining() {
    return all.size() - next;
  }

  public Optional<Card> peek() {
    return hasNext() ? Optional.of(all.get(next)) : Optional.empty();
  }

  public Card next(String wanted) {
    if (!hasNext()) {
      throw end.error(
          "the deck ends before "
              + wanted
              + "; it may have been cut short, or a count above may be too large");
    }
    return all.get(next++);
  }

  public Optional<Card> nextIf(Predicate<Card> test) {
    return peek().filter(test).map(card -> next(""));
  }

  public void skipBlank() {
    while (peek().filter(card -> card.line().isBlank()).isPresent()) {
      next++;
    }
  }

  /**
   * Reads a count of items that take one card each. It is checked against the remaining cards
   * before any memory is allocated.
   */
  public int count(Card card, int index, String what, int least) {
    int count = card.whole(index, what, least, 1_000_000_000);
    if (count > remaining()) {
      throw card.error(
          what
              + " is "
              + count
              + ", but only "
              + remaining()
              + " lines follow; correct it, or supply the rest of the deck");
    }
    return count;
  }

  /** Reads the cards up to a terminating card, which is skipped. */
  public List<Card> until(Predicate<Card> ends, Card opener) {
    List<Card> cards = new ArrayList<>();
    while (nextIf(ends).isEmpty()) {
      cards.add(next("the END of " + opener.peek(0) + " from line " + opener.place().line()));
    }
    return cards;
  }
}
