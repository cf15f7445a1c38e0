package dev.quartet.formats.internal.abaqus;

import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A keyword line. Letter case and blanks do not count in its name or those of its parameters.
 *
 * @param written the name as the file has it, with its star
 * @param name in capitals, without star and blanks
 */
record Keyword(String written, String name, Map<String, String> parameters, Place place) {
  /** A parameter's name may be shortened to so many letters. */
  private static final int SHORTEST = 3;

  static Keyword parse(String text, Place place) {
    List<String> fields = fields(text);
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String field : fields.subList(1, fields.size())) {
      String[] parts = field.split("=", 2);
      if (!field.isEmpty()) {
        parameters.put(plain(parts[0]), parts.length == 1 ? "" : parts[1].strip());
      }
    }
    return new Keyword(fields.get(0), plain(fields.get(0).substring(1)), parameters, place);
  }

  /** What commas separate, without quotes, and without the empty fields at the end. */
  static List<String> fields(String text) {
    List<String> fields = new ArrayList<>();
    boolean quoted = false;
    for (int start = 0, end = 0; end <= text.length(); end++) {
      quoted ^= end < text.length() && text.charAt(end) == '"';
      if (end == text.length() || (text.charAt(end) == ',' && !quoted)) {
        fields.add(text.substring(start, end).replace("\"", "").strip());
        start = end + 1;
      }
    }
    while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    return fields;
  }

  static String plain(String word) {
    return word.replace(" ", "").replace("\t", "").toUpperCase(Locale.ROOT);
  }

  Optional<String> find(String parameter) {
    return parameters.entrySet().stream()
        .filter(entry -> means(entry.getKey(), parameter))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  boolean has(String parameter) {
    return find(parameter).isPresent();
  }

  String get(String parameter) {
    return find(parameter)
        .filter(value -> !value.isEmpty())
        .orElseThrow(() -> TextLines.damaged(place, written + " needs " + parameter + "="));
  }

  /** Refuses any other parameter, since it might change the mesh. */
  void allowOnly(String... known) {
    for (String given : parameters.keySet()) {
      if (List.of(known).stream().noneMatch(parameter -> means(given, parameter))) {
        throw unsupported("the parameter " + given + " of " + written);
      }
    }
  }

  BadInput unsupported(String what) {
    return place.error(
        what
            + " is not supported; export one flat mesh that lists every node and element in global"
            + " coordinates");
  }

  private static boolean means(String given, String parameter) {
    return given.length() >= SHORTEST && parameter.startsWith(given);
  }
}
