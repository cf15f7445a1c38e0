package dev.quartet.formats.internal.deck;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A line of a deck, or several that belong together, cut into fields. Fields are counted from 0;
 * one that is left out is empty.
 */
public record Card(Place place, String line, List<String> fields) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?+\\d++|[+-]\\d++)?+");
  private static final Pattern EXPONENT = Pattern.compile("[dD]|(?<=[\\d.])(?=[+-])");

  public Card with(List<String> others) {
    return new Card(place, line, others);
  }

  public Card from(int index) {
    return with(fields.subList(Math.min(index, fields.size()), fields.size()));
  }

  /** Up to the last field that is given. */
  public int size() {
    int size = fields.size();
    while (size > 0 && fields.get(size - 1).isEmpty()) {
      size--;
    }
    return size;
  }

  public boolean has(int index) {
    return !text(index).isEmpty();
  }

  public String text(int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  public String word(int index) {
    return text(index).toUpperCase(Locale.ROOT);
  }

  public boolean isNumber(int index) {
    return NUMBER.matcher(text(index)).matches();
  }

  /** 0 if it is left out. */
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
              + Spelling.quote(line.strip()));
    }
    return value;
  }

  public double needed(int index, String what) {
    if (!has(index)) {
      throw error(what + " is missing from " + Spelling.quote(line.strip()) + "; add it");
    }
    return real(index);
  }

  public double[] reals(int from, int count) {
    return IntStream.range(from, from + count).mapToDouble(this::real).toArray();
  }

  /** 0 if it is left out. */
  public int whole(int index) {
    double value = real(index);
    if (value != Math.rint(value) || Math.abs(value) > 1e9) {
      throw error(
          "expected a whole number up to 10^9, but found "
              + Spelling.quote(text(index))
              + " in "
              + Spelling.quote(line.strip()));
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

  /** The first, last and step of some numbers from 1 to {@code most}, as indices from 0. */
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
    return place.error(message);
  }

  /** For what the original program does and Quartet cannot. */
  public BadInput unsupported(String what, String remedy) {
    return error("Quartet cannot honour " + what + "; " + remedy);
  }
}
