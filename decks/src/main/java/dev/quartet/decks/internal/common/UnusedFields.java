package dev.quartet.decks.internal.common;

import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reports the fields of a deck that no translator has used, so that none is ignored without a
 * notice. A zero is not reported, since these formats do not tell it from a blank.
 */
final class UnusedFields {
  private static final Pattern ZERO =
      Pattern.compile("[+-]?+[0.]++([eEdD][+-]?+\\d++|[+-]\\d++)?+");
  private static final Pattern COUNTER = Pattern.compile(" \\d++$");

  /** The first line that has an unused field of some kind, and how the field is described. */
  private record Finding(Line line, String description) {}

  private final Map<String, Finding> first = new LinkedHashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  private UnusedFields() {}

  static void report(List<Cards> decks, Problems problems) {
    UnusedFields unused = new UnusedFields();
    decks.stream().flatMap(Cards::sources).forEach(unused::scan);
    Map<Line, List<String>> notices = new LinkedHashMap<>();
    unused.first.forEach(
        (key, finding) -> {
          int more = unused.counts.getOrDefault(key, 1) - 1;
          notices
              .computeIfAbsent(finding.line, line -> new ArrayList<>())
              .add(finding.description + (more == 0 ? "" : " (and " + more + " more like it)"));
        });
    notices.forEach(
        (line, parts) -> problems.warn(line.place, CaseDraft.NO_EFFECT + String.join(", ", parts)));
  }

  private void scan(Line line) {
    // Authors of list-directed decks put remarks after a "!".
    for (int i = 0; i < line.fields.size() && !line.fields.get(i).text.startsWith("!"); i++) {
      Line.Field field = line.fields.get(i);
      if (field.used || field.text.isEmpty() || ZERO.matcher(field.text).matches()) {
        continue;
      }
      String kind =
          line.kind.isEmpty()
              ? "line " + line.place.line()
              : COUNTER.matcher(line.kind).replaceFirst("");
      String key = kind + ":" + (field.name.isEmpty() ? i : field.name);
      if (counts.merge(key, 1, Integer::sum) == 1) {
        first.put(
            key,
            new Finding(
                line,
                field.name.isEmpty()
                    ? Spelling.quote(field.text) + " in field " + (i + 1)
                    : field.name + " = " + Spelling.printable(field.text)));
      }
    }
  }
}
