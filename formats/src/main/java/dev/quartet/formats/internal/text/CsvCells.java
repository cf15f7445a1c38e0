package dev.quartet.formats.internal.text;

import java.util.ArrayList;
import java.util.List;

/** Splits a line of a table into its cells. */
public final class CsvCells {
  private CsvCells() {}

  /**
   * Without quotes or surrounding spaces. A space as the separator stands for any run of blanks.
   */
  public static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : separator;
      if (c == '"') {
        if (!quoted && i > 0 && line.charAt(i - 1) == '"') {
          cell.append(c); // Two quotes within quotes stand for one.
        }
        quoted = !quoted;
      } else if (i == line.length()
          || (!quoted && (c == separator || (separator == ' ' && c == '\t')))) {
        String text = cell.toString().strip();
        if (!text.isEmpty() || separator != ' ') {
          cells.add(text);
        }
        cell.setLength(0);
      } else {
        cell.append(c);
      }
    }
    return cells;
  }

  /**
   * Like {@link #split}, but without the empty cells at either end, and with a run of tabs as one
   * separator.
   */
  static List<String> filled(String line, char separator) {
    List<String> cells = new ArrayList<>(split(line, separator));
    if (separator == '\t') {
      cells.removeIf(String::isEmpty);
    }
    int first = (int) cells.stream().takeWhile(String::isEmpty).count();
    return withoutEmptyEnd(cells.subList(first, cells.size()));
  }

  static List<String> withoutEmptyEnd(List<String> cells) {
    int end = cells.size();
    while (end > 0 && cells.get(end - 1).isEmpty()) {
      end--;
    }
    return cells.subList(0, end);
  }
}
