package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One record of a deck: a line, or several that belong together, split into fields. Fields are
 * counted from 0, and an omitted one is empty.
 *
 * <p>Reading a field's text or number marks it as used, in every card that shares it. {@link
 * UnusedFields} reports the rest.
 */
public final class Card {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?+\\d++|[+-]\\d++)?+");
  private static final Pattern EXPONENT = Pattern.compile("[dD]|(?<=[\\d.])(?=[+-])");

  private final Line line;
  private final List<Line.Field> fields;

  /** A card that has not been split into fields yet. */
  Card(Place place, String text) {
    this(new Line(place, text), List.of());
  }

  private Card(Line line, List<Line.Field> fields) {
    this.line = line;
    this.fields = fields;
  }

  public Place place() {
    return line.place;
  }

  public String line() {
    return line.text;
  }

  Line source() {
    return line;
  }

  /** Sets the fields of the line. Each must then be used, or it is reported. */
  public Card cut(List<String> texts) {
    line.fields = texts.stream().map(Line.Field::of).toList();
    return new Card(line, line.fields);
  }

  /** A card at the same place whose fields are not in the deck, and so are never reported. */
  public Card with(List<String> texts) {
    return new Card(line, texts.stream().map(Line.Field::of).toList());
  }

  /** Unused fields at the same position on lines of one kind are reported together. */
  public Card ofKind(String kind) {
    line.kind = kind;
    return this;
  }

  /** Gives the fields names, separated by commas, by which unused ones are reported. */
  public Card named(String names) {
    String[] each = names.split(",", -1);
    for (int i = 0; i < each.length; i++) {
      if (has(i) && !each[i].isBlank()) {
        fields.get(i).name = each[i].strip().intern();
      }
    }
    return this;
  }

  public Card from(int index) {
    return new Card(line, fields.subList(Math.min(index, fields.size()), fields.size()));
  }

  /** The fields from one index up to another; those that are left out are blank. */
  public Card slice(int from, int to) {
    return pick(IntStream.range(from, to).toArray());
  }

  public Card pick(int... indices) {
    return new Card(line, Arrays.stream(indices).mapToObj(this::field).toList());
  }

  public Card followedBy(Card other) {
    return new Card(line, Stream.concat(fields.stream(), other.fields.stream()).toList());
  }

  /** Marks all fields as used, for a card that is handled without reading its values. */
  public Card use() {
    IntStream.range(0, fields.size()).forEach(this::text);
    return this;
  }

  /** The texts of all fields. They are not marked as used. */
  public List<String> fields() {
    return fields.stream().map(field -> field.text).toList();
  }

  /** A field in upper case. It is not marked as used. */
  public String peek(int index) {
    return field(index).text.toUpperCase(Locale.ROOT);
  }

  private Line.Field field(int index) {
    return index < fields.size() ? fields.get(index) : Line.Field.BLANK;
  }

  /** The number of fields, up to the last one that is given. */
  public int size() {
    int size = fields.size();
    while (size > 0 && !has(size - 1)) {
      size--;
    }
    return size;
  }

  public boolean has(int index) {
    return !field(index).text.isEmpty();
  }

  public String text(int index) {
    if (has(index)) {
      field(index).used = true;
    }
    return field(index).text;
  }

  public String word(int index) {
    return text(index).toUpperCase(Locale.ROOT);
  }

  public boolean isNumber(int index) {
    return NUMBER.matcher(field(index).text).matches();
  }

  /** The number in a field, or 0 if it is omitted. */
  public double real(int index) {
    return real(index, 0);
  }

  public double real(int index, double fallback) {
    if (!has(index)) {
      return fallback;
    }
    double value =
        isNumber(index)
            ? Double.parseDouble(EXPONENT.matcher(text(index)).replaceFirst("e"))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw error(
          "expected a number, but found "
              + Spelling.quote(text(index))
              + " in "
              + Spelling.quote(line().strip()));
    }
    return value;
  }

  public double needed(int index, String what) {
    if (!has(index)) {
      throw error(what + " is missing from " + Spelling.quote(line().strip()) + "; add it");
    }
    return real(index);
  }

  public double[] reals(int from, int count) {
    return IntStream.range(from, from + count).mapToDouble(this::real).toArray();
  }

  /** The number in a field, or 0 if it is omitted. */
  public int whole(int index) {
    double value = real(index);
    if (value != Math.rint(value) || Math.abs(value) > 1e9) {
      throw error(
          "expected a whole number up to 10^9, but found "
              + Spelling.quote(text(index))
              + " in "
              + Spelling.quote(line().strip()));
    }
    return (int) value;
  }

  public int whole(int index, String what, int least, int most) {
    int value = whole(index);
    if (value < least || value > most) {
      throw error(
          what
              + " must be "
              + (least == most ? least : "from " + least + " to " + most)
              + ", but is "
              + (has(index) ? value : "missing"));
    }
    return value;
  }

  /**
   * Reads three fields as the first, last and step of a range within 1 to {@code most}. Returns its
   * members as indices from 0.
   */
  public IntStream range(int index, String what, int most) {
    int first = whole(index, "the first " + what, 1, most);
    int last = whole(index + 1, "the last " + what, 1, most);
    int step = Math.max(1, Math.abs(whole(index + 2)));
    return IntStream.rangeClosed(0, Math.abs(last - first) / step)
        .map(k -> first - 1 + k * step * Integer.signum(last - first));
  }

  public Card endingBefore(int index) {
    if (size() > index) {
      throw error(
          Spelling.quote(text(size() - 1))
              + " is more than this card takes; remove it, or put a $ before a remark");
    }
    return this;
  }

  public BadInput error(String message) {
    return place().error(message);
  }

  /** The error for a feature of the original program that Quartet lacks. */
  public BadInput unsupported(String what, String remedy) {
    return error("Quartet cannot honour " + what + "; " + remedy);
  }
}
