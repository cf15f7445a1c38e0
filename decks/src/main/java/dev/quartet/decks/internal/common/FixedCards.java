package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.Problems;
import java.util.HashMap;
import java.util.Map;

/** Reads cards in Fortran's fixed columns. A blank line is a card of zeros. */
public final class FixedCards {
  private final Cards cards;
  private final Problems problems;
  private final Map<String, FortranFormat> formats = new HashMap<>();

  public FixedCards(Cards cards, Problems problems) {
    this.cards = cards;
    this.problems = problems;
  }

  public Cards lines() {
    return cards;
  }

  public Card next(String format, String what) {
    return read(cards.next(what).ofKind(what), format);
  }

  public Card read(Card line, String format) {
    return formats.computeIfAbsent(format, FortranFormat::new).read(line, problems);
  }

  /**
   * Whether the next line has a decimal point in some columns, counted from 0, which tells dialects
   * apart.
   */
  public boolean hasPoint(int from, int to) {
    return cards
        .peek()
        .map(card -> card.line().indexOf('.', from))
        .filter(at -> at >= 0 && at < to)
        .isPresent();
  }
}
