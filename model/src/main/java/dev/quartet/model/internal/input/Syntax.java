package dev.quartet.model.internal.input;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How a {@link Type} is written, for the reference and for editors. */
public sealed interface Syntax {
  /** What holds no keys. */
  enum Plain implements Syntax {
    TEXT,
    /** A number or an expression. */
    FORMULA,
    /** A formula, a table, or one value for each region. */
    VALUE,
    BOOLEAN,
    NULL
  }

  /** One of some words, in any letter case. */
  record Words(List<String> words) implements Syntax {}

  /** A list, or one of its items alone. */
  record Items(Syntax item) implements Syntax {}

  /** A map from names of the user's choosing. */
  record Named(Syntax entry) implements Syntax {}

  /** A map with declared keys. */
  record Keys(List<Key<?>> keys) implements Syntax {}

  /** A short form, and one that may hold keys. */
  record Either(Syntax brief, Syntax full) implements Syntax {}

  /**
   * A map from names to entries, whose further keys depend on one of theirs or else on the name.
   */
  record Kinds(Key<?> chooser, List<Key<?>> keys, Map<String, List<Key<?>>> further)
      implements Syntax {}

  /** The keys of this map, or of the map that it contains. Empty if there is no map. */
  default List<Key<?>> keys() {
    return inner().map(Syntax::keys).orElse(List.of());
  }

  /** How paths lead from here to those keys: "[]" through a list, ".NAME" through a map. */
  default String nesting() {
    return (this instanceof Items
            ? "[]"
            : this instanceof Named || this instanceof Kinds ? ".NAME" : "")
        + inner().map(Syntax::nesting).orElse("");
  }

  private Optional<Syntax> inner() {
    if (this instanceof Items items) {
      return Optional.of(items.item);
    } else if (this instanceof Named named) {
      return Optional.of(named.entry);
    }
    return this instanceof Either either ? Optional.of(either.full) : Optional.empty();
  }
}
