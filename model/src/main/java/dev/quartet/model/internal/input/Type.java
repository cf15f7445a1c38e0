package dev.quartet.model.internal.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * What may stand after a key, and how to read it.
 *
 * @param description for the reference and for messages, such as "number"
 */
public record Type<T>(String description, Syntax syntax, Parser<T> parser) {
  /** Reads a node or throws {@link BadInput}. */
  public interface Parser<T> {
    T parse(Node node, ReadContext reading);
  }

  public T read(Node node, ReadContext reading) {
    return parser.parse(node, reading);
  }

  /** Converts or checks what has been read. */
  public <U> Type<U> then(BiFunction<T, Place, U> conversion) {
    return new Type<>(
        description,
        syntax,
        (node, reading) -> conversion.apply(read(node, reading), node.place()));
  }

  public Type<T> describedAs(String other) {
    return new Type<>(other, syntax, parser);
  }

  /** A list of these. A single one stands for a list of one. */
  public Type<List<T>> list() {
    return new Type<>(
        "list of " + description,
        new Syntax.Items(syntax),
        (node, reading) -> {
          List<T> items = new ArrayList<>();
          reading.problems().forEach(node.asList(), item -> items.add(read(item, reading)));
          return List.copyOf(items);
        });
  }

  /** A map from names of the user's choosing to these, in the order written. */
  public Type<Map<String, T>> byName() {
    return new Type<>(
        "map of " + description,
        new Syntax.Named(syntax),
        (node, reading) -> {
          Map<String, T> values = new LinkedHashMap<>();
          reading
              .problems()
              .forEach(
                  Types.entries(node, "a map from names to entries").entrySet(),
                  entry -> values.put(entry.getKey(), read(entry.getValue(), reading)));
          return values;
        });
  }

  /** This, or {@code null} for "none". */
  public Type<Optional<T>> orNull() {
    return new Type<>(
        description + " or null",
        new Syntax.Either(Syntax.Plain.NULL, syntax),
        (node, reading) ->
            node instanceof Node.Nothing ? Optional.empty() : Optional.of(read(node, reading)));
  }
}
