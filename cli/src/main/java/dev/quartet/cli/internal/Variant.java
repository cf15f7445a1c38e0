package dev.quartet.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One run of a sweep.
 *
 * @param values by the paths of the keys that are swept
 */
record Variant(Map<String, String> values) {
  private static final int LIMIT = 10_000;
  private static final int LONGEST_NAME = 100;
  private static final Place SOURCE = Place.of("--sweep", 0);

  /** Every combination, with the last sweep varying fastest. */
  static List<Variant> all(List<String> sweeps) {
    List<Variant> variants = List.of(new Variant(Map.of()));
    for (String sweep : sweeps) {
      int equals = sweep.indexOf('=');
      String path = sweep.substring(0, Math.max(0, equals)).strip();
      List<String> values = split(sweep.substring(equals + 1));
      if (path.isEmpty() || values.contains("")) {
        throw SOURCE.error(
            "cannot read "
                + Spelling.quote(sweep)
                + "; write PATH=VALUE,VALUE, as in parameters.Ra=1e3,1e4");
      } else if (variants.get(0).values.keySet().stream()
              .anyMatch(
                  other -> (other + ".").startsWith(path + ".") || path.startsWith(other + "."))
          || values.stream().distinct().count() < values.size()) {
        throw SOURCE.error(Spelling.quote(sweep) + " repeats a key or a value; give each once");
      } else if ((long) variants.size() * values.size() > LIMIT) {
        throw SOURCE.error("makes more than the limit of " + LIMIT + " runs; take fewer values");
      }
      variants =
          variants.stream()
              .flatMap(earlier -> values.stream().map(value -> earlier.with(path, value)))
              .toList();
    }
    return variants;
  }

  /** Splits at the commas that are outside brackets and quotes. */
  private static List<String> split(String list) {
    List<String> values = new ArrayList<>();
    int start = 0;
    for (int at = 0, depth = 0; at < list.length(); at++) {
      char next = list.charAt(at);
      depth += "([{".indexOf(next) >= 0 ? 1 : ")]}".indexOf(next) >= 0 ? -1 : 0;
      if (next == '"' || next == '\'') {
        at = Math.max(at, list.indexOf(next, at + 1));
      } else if (next == ',' && depth == 0) {
        values.add(list.substring(start, at).strip());
        start = at + 1;
      }
    }
    values.add(list.substring(start).strip());
    return values;
  }

  private Variant with(String path, String value) {
    Map<String, String> more = new LinkedHashMap<>(values);
    more.put(path, value);
    return new Variant(more);
  }

  /** Appends this variant's overrides to others, so that they take precedence. */
  List<String> after(List<String> settings) {
    return Stream.concat(settings.stream(), values.entrySet().stream().map(Object::toString))
        .toList();
  }

  /**
   * The folder's name. It depends only on the values, so a restart with a longer list finds each
   * run again.
   */
  String folder() {
    String name = toString().replace(", ", ",");
    String plain = name.replaceAll("[^\\w=,.+-]|\\.$", "_");
    return plain.equals(name) && name.length() <= LONGEST_NAME
        ? name
        : plain.substring(0, Math.min(plain.length(), LONGEST_NAME))
            + "-"
            + UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().substring(0, 8);
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(each -> each.toString().replaceFirst("^parameters\\.", ""))
        .collect(Collectors.joining(", "));
  }
}
