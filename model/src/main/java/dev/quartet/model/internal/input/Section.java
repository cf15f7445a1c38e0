package dev.quartet.model.internal.input;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A map of the case whose keys have been checked and whose values have been read. Errors are
 * reported while it is read. Asking for an invalid value later throws {@link BadInput} without a
 * second message.
 */
public final class Section {
  private final Place place;
  private final Map<Key<?>, Object> values = new HashMap<>();
  private final Map<Key<?>, Place> written = new HashMap<>();
  private final Set<Key<?>> faulty = new HashSet<>();
  private boolean hasUnknownKey;

  Section(Node node, List<Key<?>> keys, ReadContext reading) {
    place = node.place();
    Map<String, Key<?>> byName = new LinkedHashMap<>();
    keys.forEach(key -> byName.put(key.name(), key));
    Map<String, Node> entries =
        Types.entries(node, "a map with keys among " + Spelling.list(byName.keySet()));
    entries.forEach(
        (name, entry) -> {
          Key<?> key = byName.get(name);
          if (key != null) {
            written.put(key, entry.place());
            read(key, entry, reading);
            return;
          }
          Optional<String> meant = Spelling.nearest(name, byName.keySet());
          reading
              .problems()
              .add(
                  entry.place(),
                  "unknown key; "
                      + meant
                          .map(near -> "did you mean " + near + "?")
                          .orElseGet(() -> adviceOn(name, entry, byName.keySet())));
          hasUnknownKey = true;
          meant
              .filter(near -> !entries.containsKey(near))
              .map(byName::get)
              .ifPresent(
                  near -> {
                    written.put(near, entry.place());
                    faulty.add(near);
                  });
        });
    for (Key<?> key : keys) {
      if (!has(key) && key.isRequired()) {
        reading
            .problems()
            .add(place, "the key " + key.name() + " is missing; add it: " + key.help());
        faulty.add(key);
      } else if (!has(key)) {
        key.fallback()
            .ifPresent(
                text ->
                    read(key, new Node.Text(place.child(key.name(), place.line()), text), reading));
      }
    }
  }

  private static String adviceOn(String name, Node entry, Set<String> names) {
    if (entry instanceof Node.Nothing && name.contains(":")) {
      return "put a space after the colon";
    }
    if (entry instanceof Node.Nothing && !name.matches("[A-Za-z_]+")) {
      return "a comma ends a value inside { }, so put quotes around an expression that has one, and"
          + " write decimals with a point";
    }
    return "the keys here are " + Spelling.list(names);
  }

  private void read(Key<?> key, Node node, ReadContext reading) {
    reading
        .problems()
        .attemptTo(() -> key.type().read(node, reading))
        .ifPresentOrElse(value -> values.put(key, value), () -> faulty.add(key));
  }

  void spoil(List<Key<?>> keys) {
    faulty.addAll(keys);
  }

  public Place place() {
    return place;
  }

  /** Where a key was written, or else where the map was. */
  public Place place(Key<?> key) {
    return written.getOrDefault(key, place);
  }

  /** Whether any of its values passes a test. */
  public boolean hasAny(Predicate<Object> test) {
    return values.values().stream().anyMatch(test);
  }

  /** Whether the user wrote a key. */
  public boolean has(Key<?> key) {
    return written.containsKey(key);
  }

  /** The value of a key that is required, has a default, or is known to be there. */
  public <T> T get(Key<T> key) {
    return find(key)
        .orElseThrow(
            () -> place.error("the key " + key.name() + " is missing; add it: " + key.help()));
  }

  @SuppressWarnings("unchecked") // Each value was read by its key's type.
  public <T> Optional<T> find(Key<T> key) {
    if (faulty.contains(key)) {
      throw BadInput.reportedAlready();
    }
    return Optional.ofNullable((T) values.get(key));
  }

  /** The items of a list, none if the key is absent. */
  public <T> List<T> all(Key<List<T>> key) {
    return find(key).orElse(List.of());
  }

  /** The entries of a map, none if the key is absent. */
  public <T> Map<String, T> named(Key<Map<String, T>> key) {
    return find(key).orElse(Map.of());
  }

  /** The valid values of a key in this map and in all maps within it. */
  @SuppressWarnings("unchecked") // Each value was read by its key's type.
  public <T> Stream<T> everywhere(Key<T> key) {
    return values.entrySet().stream()
        .flatMap(
            entry ->
                entry.getKey().equals(key)
                    ? Stream.of((T) entry.getValue())
                    : sectionsIn(entry.getValue()).flatMap(section -> section.everywhere(key)));
  }

  private static Stream<Section> sectionsIn(Object value) {
    Collection<?> parts =
        value instanceof Map<?, ?> map
            ? map.values()
            : value instanceof List<?> list ? list : List.of();
    return value instanceof Section section
        ? Stream.of(section)
        : parts.stream().flatMap(Section::sectionsIn);
  }

  /** Which one of some keys the user wrote. */
  public Key<?> oneOf(List<? extends Key<?>> keys) {
    requireAny(keys);
    List<? extends Key<?>> given = keys.stream().filter(this::has).toList();
    if (given.size() > 1) {
      throw place.error(
          given.get(0).name()
              + " and "
              + given.get(1).name()
              + " exclude each other; keep one of them");
    }
    return given.get(0);
  }

  public void requireAny(List<? extends Key<?>> keys) {
    if (keys.stream().noneMatch(this::has)) {
      throw hasUnknownKey
          ? BadInput.reportedAlready()
          : place.error(
              "needs one of the keys " + Spelling.list(keys.stream().map(Key::name).toList()));
    }
  }

  /** Refuses keys that would have no effect, saying why. */
  public void refuse(String reason, Key<?>... keys) {
    for (Key<?> key : keys) {
      if (has(key)) {
        throw place(key).error(reason + "; remove it");
      }
    }
  }
}
