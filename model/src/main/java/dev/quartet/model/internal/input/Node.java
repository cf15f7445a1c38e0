package dev.quartet.model.internal.input;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A node of the case's tree, before a key has given it a type. */
public sealed interface Node {
  Place place();

  /** A number, word or sentence, as written. */
  record Text(Place place, String text) implements Node {}

  /** YAML's null. */
  record Nothing(Place place) implements Node {}

  /** A list. */
  record Items(Place place, List<Node> items) implements Node {}

  /** A map, in the order written. */
  record Entries(Place place, Map<String, Node> entries) implements Node {}

  /** How a message names what was found. */
  default String describe() {
    if (this instanceof Text text) {
      return Spelling.quote(text.text);
    }
    return this instanceof Items ? "a list" : this instanceof Entries ? "a map" : "nothing";
  }

  /** The value of a key, if this is a map that has it. */
  default Optional<Node> child(String key) {
    return this instanceof Entries map
        ? Optional.ofNullable(map.entries.get(key))
        : Optional.empty();
  }

  /** The items of a list, or else this alone. */
  default List<Node> asList() {
    return this instanceof Items list ? list.items : List.of(this);
  }

  default BadInput expected(String wanted) {
    return place().error("expected " + wanted + ", but found " + describe());
  }
}
