package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A mutable YAML map in the case that is being written. A value is text, a number, a list, another
 * map, or an empty optional for null.
 */
public final class CaseMap {
  private record Value(Place place, Object content) {}

  private final Place place;
  private final Map<String, Value> entries = new LinkedHashMap<>();

  public CaseMap(Place place) {
    this.place = place;
  }

  /** A value as text. Numbers are exact, and whole ones have no decimal point. */
  public static String text(Object value) {
    return value instanceof Double number
        ? String.valueOf(number + 0.0).replaceFirst("\\.0(?=$|E)", "").replace('E', 'e')
        : value.toString();
  }

  /** A formula with a value for each %s, in brackets where it needs them. */
  public static String formula(String pattern, Object... values) {
    return String.format(
        Locale.ROOT,
        pattern,
        Stream.of(values)
            .map(CaseMap::text)
            .map(text -> text.matches("\\w+|[\\d.]+(e-?\\d+)?") ? text : "(" + text + ")")
            .toArray());
  }

  /** A map of values by region, or a single value if all regions have the same. */
  public static <T> Object byRegion(
      Place place, Map<String, T> regions, Function<T, Object> value) {
    Map<String, Object> values = new LinkedHashMap<>();
    regions.forEach((region, each) -> values.put(region, value.apply(each)));
    if (values.values().stream().map(CaseMap::text).distinct().count() == 1) {
      return values.values().iterator().next();
    }
    CaseMap choice = new CaseMap(place);
    values.forEach(choice.in("by_region")::set);
    return choice;
  }

  /** Multiplies in decimal arithmetic, so that three steps of 0.1 end at 0.3. */
  public static double multiple(double step, int count) {
    return BigDecimal.valueOf(step).multiply(BigDecimal.valueOf(count)).doubleValue();
  }

  public CaseMap set(String key, Object value) {
    entries.put(key, new Value(place, value));
    return this;
  }

  public CaseMap set(Card source, String key, Object value) {
    entries.put(key, new Value(source.place(), value));
    return this;
  }

  public CaseMap setUnlessZero(String key, Object value) {
    return text(value).equals("0") ? this : set(key, value);
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  /** The map under a key, which is made if need be. */
  public CaseMap in(String key) {
    return in(place, key);
  }

  public CaseMap in(Card source, String key) {
    return in(source.place(), key);
  }

  private CaseMap in(Place source, String key) {
    return (CaseMap)
        entries.computeIfAbsent(key, absent -> new Value(source, new CaseMap(source))).content;
  }

  /** Appends a new map to the list under a key. */
  public CaseMap add(Card source, String key) {
    CaseMap item = new CaseMap(source.place());
    ((Maps)
            entries.computeIfAbsent(
                    key, absent -> new Value(source.place(), new Maps(new ArrayList<>())))
                .content)
        .items.add(item);
    return item;
  }

  private record Maps(List<CaseMap> items) {}

  Node.Entries toNode(Place at) {
    Map<String, Node> nodes = new LinkedHashMap<>();
    entries.forEach(
        (key, value) ->
            nodes.put(
                key,
                toNode(
                    value.content,
                    new Place(value.place.file(), value.place.line(), at.child(key, 0).path()))));
    return new Node.Entries(at, nodes);
  }

  private static Node toNode(Object value, Place at) {
    if (value instanceof CaseMap keys) {
      return keys.toNode(new Place(keys.place.file(), keys.place.line(), at.path()));
    } else if (value instanceof Maps maps) {
      return toNode(maps.items, at);
    } else if (value instanceof double[] numbers) {
      return toNode(Arrays.stream(numbers).boxed().toList(), at);
    } else if (value instanceof List<?> list) {
      return new Node.Items(
          at,
          IntStream.range(0, list.size())
              .mapToObj(i -> toNode(list.get(i), at.item(i, at.line())))
              .toList());
    } else if (value instanceof Optional<?> maybe) {
      return maybe.map(present -> toNode(present, at)).orElse(new Node.Nothing(at));
    }
    return new Node.Text(at, text(value));
  }
}
