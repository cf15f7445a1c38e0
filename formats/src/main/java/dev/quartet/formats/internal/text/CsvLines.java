package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The lines of a table that are not empty, and the separator of their cells: a comma, a semicolon,
 * a tab, a bar or spaces.
 */
record CsvLines(List<Line> lines, char separator) {
  private static final Pattern OPEN_QUOTE = Pattern.compile("(^|[,;\\t])\"[^\"]*+$");

  /** A cell in quotes may have up to this many lines. */
  private static final int CELL_LINES = 50;

  record Line(String text, Place place) {}

  /** If {@code labelled}, rows of data may begin with text. */
  static CsvLines read(Path file, Place namedAt, boolean labelled) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (Iterator<String> each = TextFile.read(file, namedAt).lines().iterator();
        each.hasNext(); ) {
      String text =
          each.next().replace('\u2212', '-').replace('\u00a0', ' ').replace('\ufeff', ' ');
      number++;
      if (text.chars().anyMatch(c -> ",;|\" \t".indexOf(c) < 0)) {
        lines.add(new Line(text, Place.of(file.toString(), number)));
      }
    }
    if (labelled) {
      joinQuotedLines(lines);
    }
    String lastRow =
        lines.stream()
            .map(Line::text)
            .filter(
                text ->
                    labelled
                        ? !text.strip().startsWith("#") && text.chars().anyMatch(Character::isDigit)
                        : CsvNumbers.startsLikeANumber(
                            text.replaceFirst("^[,;]++(?!\\d++[;\\s])", "")))
            .reduce("", (a, b) -> b);
    return new CsvLines(lines, separatorOf(lastRow));
  }

  /** The first of the candidates that a row of numbers has outside quotes. */
  private static char separatorOf(String row) {
    for (char candidate : new char[] {';', '\t', '|'}) {
      if (CsvCells.filled(row, candidate).size() > 1) {
        return candidate;
      }
    }
    List<String> spaced = CsvCells.filled(row, ' ');
    boolean bySpaces =
        spaced.size() > 1
            && spaced.stream()
                .allMatch(
                    cell ->
                        CsvNumbers.isNumber(cell) && !cell.endsWith(",") && !cell.startsWith(","));
    return bySpaces || CsvCells.filled(row, ',').size() < 2 ? ' ' : ',';
  }

  /**
   * A line that starts with # is a remark, unless a spreadsheet wrote that in place of a number.
   */
  boolean isRemark(Line line) {
    if (!line.text.strip().startsWith("#")) {
      return false;
    }
    List<String> cells = CsvCells.filled(line.text, separator);
    boolean hasNumber = cells.stream().anyMatch(CsvNumbers::isNumber);
    boolean failed =
        CsvNumbers.isFormulaError(cells.get(0))
            && (hasNumber
                || separator != ' '
                || cells.stream().allMatch(CsvNumbers::isFormulaError));
    // A number that is too wide for its column is shown, and may be saved, as ####.
    boolean tooWide = cells.get(0).matches("##++") && hasNumber && separator != ' ';
    return !failed && !tooWide;
  }

  List<Line> withoutRemarks() {
    return lines.stream().filter(line -> !isRemark(line)).toList();
  }

  /** A spreadsheet saves a cell of several lines in quotes, with the line breaks in it. */
  private static void joinQuotedLines(List<Line> lines) {
    List<Line> joined = new ArrayList<>();
    for (int next = 0; next < lines.size(); ) {
      int first = next;
      int last =
          OPEN_QUOTE.matcher(lines.get(first).text).find() && hasOddQuotes(lines.get(first))
              ? IntStream.range(first + 1, Math.min(lines.size(), first + CELL_LINES))
                  .filter(i -> hasOddQuotes(lines.get(i)))
                  .findFirst()
                  .orElse(first)
              : first;
      joined.add(
          new Line(
              lines.subList(first, last + 1).stream()
                  .map(Line::text)
                  .collect(Collectors.joining(" ")),
              lines.get(first).place));
      next = last + 1;
    }
    lines.clear();
    lines.addAll(joined);
  }

  private static boolean hasOddQuotes(Line line) {
    return line.text.chars().filter(c -> c == '"').count() % 2 == 1;
  }
}
