package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * The lines of a table that are not empty, and the separator of their cells: a comma, a semicolon,
 * a tab, a bar or spaces.
 */
record CsvLines(List<Line> lines, char separator) {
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
}
