package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads two columns of numbers, as spreadsheets and programs write them: separated by commas,
 * semicolons, tabs or spaces, after any titles and headings.
 */
public final class CsvTable {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++[.,]?+\\d*+|[.,]\\d++)([eEdD][+-]?+\\d++|[+-]\\d{3})?+");
  private static final Pattern STARTS_LIKE_A_NUMBER = Pattern.compile("[\"\\s]*+[+-]?+[.,]?+\\d");
  private static final Pattern COULD_BE_THOUSANDS =
      Pattern.compile("[+-]?+[1-9]\\d{0,2}+[.,]\\d{3}");

  private record Line(String text, Place place) {}

  private record Entry(String text, Place place) {}

  private CsvTable() {}

  public static List<CaseFiles.TableRow> read(Path file, Place namedAt) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (Iterator<String> each = TextFile.read(file, namedAt).lines().iterator();
        each.hasNext(); ) {
      String text =
          each.next().replace('\u2212', '-').replace('\u00a0', ' ').replace('\ufeff', ' ');
      number++;
      if (!text.strip().startsWith("#") && text.chars().anyMatch(c -> ",;|\" \t".indexOf(c) < 0)) {
        lines.add(new Line(text, Place.of(file.toString(), number)));
      }
    }
    char separator = separator(lines);
    List<Entry> entries = new ArrayList<>();
    int first = 0;
    while (first < lines.size() && isHeading(cells(lines.get(first).text, separator))) {
      first++;
    }
    if (first > 0) {
      verifyHeading(lines.get(first - 1), separator);
    }
    for (Line line : lines.subList(first, lines.size())) {
      List<String> cells = cells(line.text, separator);
      if (cells.size() != 2) {
        throw line.place.error(
            "a table has two columns, but this row has "
                + cells.size()
                + (separator == ',' && cells.size() > 2
                    ? "; keep only two or, with decimal commas, separate the columns by semicolons"
                    : "; keep the argument and the value"));
      }
      cells.forEach(cell -> entries.add(new Entry(cell, line.place)));
    }
    if (entries.isEmpty()) {
      throw Place.of(file.toString(), 0)
          .error(
              "has no row of two numbers; a table needs a column of arguments and one of values");
    }
    verifyDecimalMark(entries, separator);
    return IntStream.range(0, entries.size() / 2)
        .mapToObj(
            row ->
                new CaseFiles.TableRow(
                    value(entries.get(2 * row)),
                    value(entries.get(2 * row + 1)),
                    entries.get(2 * row).place))
        .toList();
  }

  private static boolean isHeading(List<String> cells) {
    return cells.size() < 2
        || !cells.subList(0, 2).stream()
            .allMatch(cell -> STARTS_LIKE_A_NUMBER.matcher(cell).lookingAt());
  }

  /** A row of data with a slip in it must not pass for a heading, or it would be lost unseen. */
  private static void verifyHeading(Line line, char separator) {
    List<String> cells = cells(line.text, separator);
    boolean twoColumns =
        cells.size() == 2 || (separator != ' ' && line.text.indexOf(separator) >= 0);
    if (twoColumns && cells.stream().limit(2).anyMatch(cell -> NUMBER.matcher(cell).matches())) {
      throw line.place.error(
          Spelling.quote(line.text.strip())
              + " is neither a heading nor two numbers; correct it, or start the line with # to"
              + " skip it");
    }
  }

  /** The first of the candidates that the last row of numbers has outside quotes. */
  private static char separator(List<Line> lines) {
    String last =
        lines.stream()
            .map(Line::text)
            .filter(
                text ->
                    STARTS_LIKE_A_NUMBER
                        .matcher(text.replaceFirst("^[,;]++(?!\\d++[;\\s])", ""))
                        .lookingAt())
            .reduce("", (a, b) -> b);
    for (char candidate : new char[] {';', '\t', '|'}) {
      if (cells(last, candidate).size() > 1) {
        return candidate;
      }
    }
    List<String> spaced = cells(last, ' ');
    boolean bySpaces =
        spaced.size() > 1
            && spaced.stream()
                .allMatch(
                    cell ->
                        NUMBER.matcher(cell).matches()
                            && !cell.endsWith(",")
                            && !cell.startsWith(","));
    return bySpaces || cells(last, ',').size() < 2 ? ' ' : ',';
  }

  /** The cells of a row, without quotes and without the empty ones at either end. */
  private static List<String> cells(String line, char separator) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : separator;
      if (c == '"') {
        quoted = !quoted;
      } else if (i == line.length()
          || (!quoted && (c == separator || (separator == ' ' && c == '\t')))) {
        String text = cell.toString().strip();
        if (!text.isEmpty() || !(cells.isEmpty() || Character.isWhitespace(separator))) {
          cells.add(text);
        }
        cell.setLength(0);
      } else {
        cell.append(c);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** Refuses a table in which a point or a comma might be grouping thousands. */
  private static void verifyDecimalMark(List<Entry> entries, char separator) {
    List<Entry> commas = entries.stream().filter(entry -> entry.text.contains(",")).toList();
    List<Entry> points = entries.stream().filter(entry -> entry.text.contains(".")).toList();
    if (!commas.isEmpty() && !points.isEmpty()) {
      throw commas
          .get(0)
          .place
          .error(
              Spelling.quote(commas.get(0).text)
                  + " has a comma, and "
                  + Spelling.quote(points.get(0).text)
                  + " on line "
                  + points.get(0).place.line()
                  + " a point; use one decimal mark throughout, and no thousands separators");
    }
    // Semicolons come with decimal commas, so there it is the point that is in doubt.
    List<Entry> doubtful = separator == ';' ? points : commas;
    if (!doubtful.isEmpty()
        && doubtful.stream().allMatch(entry -> COULD_BE_THOUSANDS.matcher(entry.text).matches())) {
      throw doubtful
          .get(0)
          .place
          .error(
              Spelling.quote(doubtful.get(0).text)
                  + " is ambiguous: the mark could be a decimal one or group thousands; save the"
                  + " table with decimal points, commas between columns and no thousands"
                  + " separators");
    }
  }

  private static double value(Entry entry) {
    // Fortran writes D for E, and leaves the letter out when the exponent has three digits.
    double value =
        NUMBER.matcher(entry.text).matches()
            ? Double.parseDouble(
                entry.text.replace(',', '.').replaceFirst("[dD]|(?<=[\\d.])(?=[+-])", "e"))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw entry.place.error(
          Spelling.quote(entry.text)
              + " is not a finite number; write it without units or thousands separators, and start"
              + " a remark with #");
    }
    return value;
  }
}
