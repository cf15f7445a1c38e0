package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.Place;
import java.util.List;

/** A line of a deck, with the fields that it was last split into. */
final class Line {
  /** One field, and whether a translator has used it. */
  static final class Field {
    static final Field BLANK = new Field("");

    final String text;

    /** The manual's name for it, or empty. */
    String name = "";

    boolean used;

    private Field(String text) {
      this.text = text;
    }

    static Field of(String text) {
      return text.isEmpty() ? BLANK : new Field(text);
    }
  }

  final Place place;
  final String text;
  List<Field> fields = List.of();

  /** What kind of card it is, in formats that tell that by position; else empty. */
  String kind = "";

  Line(Place place, String text) {
    this.place = place;
    this.text = text;
  }
}
