package dev.quartet.model.internal.input;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/** The plain types of the case file. */
public final class Types {
  public static final Type<String> TEXT =
      new Type<>("text", Syntax.Plain.TEXT, (node, reading) -> text(node, "text"));

  public static final Type<Name> NAME =
      new Type<>(
          "name",
          Syntax.Plain.TEXT,
          (node, reading) -> new Name(text(node, "a name"), node.place()));

  public static final Type<List<Name>> NAMES =
      NAME.list().then(Types::notEmpty).describedAs("names");

  public static final Type<Boolean> BOOLEAN =
      new Type<>(
          "true or false",
          Syntax.Plain.BOOLEAN,
          (node, reading) ->
              switch (text(node, "true or false").toLowerCase(Locale.ROOT)) {
                case "true", "yes", "on" -> true;
                case "false", "no", "off" -> false;
                default -> throw node.expected("true or false");
              });

  public static final Type<Double> NUMBER =
      new Type<>(
          "number",
          Syntax.Plain.FORMULA,
          (node, reading) -> {
            Expression value = reading.fixedValue(node);
            if (!value.isConstant()) {
              throw node.expected("a number, or an expression of parameters alone");
            }
            return value.value();
          });

  public static final Type<Double> POSITIVE = numberWhere(value -> value > 0, "positive number");

  public static final Type<Double> NOT_NEGATIVE =
      numberWhere(value -> value >= 0, "number of 0 or more");

  public static final Type<Double> FRACTION =
      numberWhere(value -> value > 0 && value < 1, "number between 0 and 1");

  public static final Type<Integer> COUNT = whole(1);

  private Types() {}

  public static Type<Double> numberWhere(DoublePredicate allowed, String description) {
    return NUMBER
        .describedAs(description)
        .then(
            (value, place) -> {
              if (!allowed.test(value)) {
                throw place.error("must be a " + description + ", but is " + Numbers.brief(value));
              }
              return value;
            });
  }

  /** A whole number, give or take the rounding of an expression such as 0.3/0.1. */
  public static Type<Integer> whole(int least) {
    return numberWhere(
            value ->
                Math.abs(value - Math.rint(value)) <= 1e-9 * Math.abs(value)
                    && Math.rint(value) >= least,
            "whole number from " + least)
        .then(
            (value, place) -> {
              if (value > Integer.MAX_VALUE) {
                throw place.error(
                    "is "
                        + Numbers.brief(value)
                        + ", which is too large; the limit is "
                        + Integer.MAX_VALUE);
              }
              return (int) Math.rint(value);
            });
  }

  /** One of some options, in any letter case, and with - and _ alike. */
  public static <T> Type<T> choice(List<T> options, Function<T, String> label) {
    List<String> labels = options.stream().map(label).toList();
    return new Type<>(
        String.join(", ", labels),
        new Syntax.Words(labels),
        (node, reading) -> {
          String word = text(node, "one of " + String.join(", ", labels));
          return options.stream()
              .filter(option -> plain(label.apply(option)).equals(plain(word)))
              .findFirst()
              .orElseThrow(
                  () ->
                      node.place()
                          .error(
                              "there is no "
                                  + Spelling.quote(word)
                                  + "; "
                                  + Spelling.advice(word, labels)));
        });
  }

  /** A constant of an enum, written in lower case with hyphens. */
  public static <E extends Enum<E>> Type<E> choice(Class<E> options) {
    return choice(List.of(options.getEnumConstants()), Types::label);
  }

  public static String label(Enum<?> option) {
    return plain(option.name());
  }

  public static Type<Section> section(Key<?>... keys) {
    return section(List.of(keys));
  }

  public static Type<Section> section(List<Key<?>> keys) {
    return new Type<>(
        "map", new Syntax.Keys(keys), (node, reading) -> new Section(node, keys, reading));
  }

  /**
   * A map that must satisfy a rule. One that does not is marked as invalid, and the rest of its
   * list is still read.
   */
  public static Type<Section> section(List<Key<?>> keys, Consumer<Section> rule) {
    return new Type<>(
        "map",
        new Syntax.Keys(keys),
        (node, reading) -> {
          Section section = new Section(node, keys, reading);
          if (!reading.problems().attempt(() -> rule.accept(section))) {
            section.spoil(keys);
          }
          return section;
        });
  }

  public static String text(Node node, String wanted) {
    if (node instanceof Node.Text text) {
      return text.text();
    }
    throw node.expected(wanted);
  }

  /** The entries of a map. A key with nothing after it counts as an empty map. */
  public static Map<String, Node> entries(Node node, String wanted) {
    if (node instanceof Node.Entries map) {
      return map.entries();
    }
    if (node instanceof Node.Nothing) {
      return Map.of();
    }
    throw node.expected(wanted);
  }

  public static <T> List<T> notEmpty(List<T> items, Place place) {
    if (items.isEmpty()) {
      throw place.error("the list is empty; give at least one entry");
    }
    return items;
  }

  private static String plain(String word) {
    return word.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
  }
}
