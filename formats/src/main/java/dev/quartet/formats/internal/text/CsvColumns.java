package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks two of a table's columns, each by its number or by the start of its heading. */
final class CsvColumns {
  /** Headings are looked for in this many lines. */
  private static final int HEADING_LINES = 200;

  private final CsvLines table;
  private final List<Name> wanted;
  private final Path file;

  /** The cells of a line, in their places, with any # of a remark removed. */
  private record Row(CsvLines.Line line, List<String> cells, boolean remark) {
    int width() {
      return CsvCells.withoutEmptyEnd(cells).size();
    }

    List<String> at(List<Integer> columns) {
      return columns.stream()
          .map(column -> column < cells.size() ? cells.get(column) : "")
          .toList();
    }
  }

  CsvColumns(CsvLines table, List<Name> wanted, Path file) {
    this.table = table;
    this.wanted = wanted;
    this.file = file;
  }

  /** The argument and the value of each row, in turn. */
  List<CsvNumbers.Entry> entries() {
    List<Row> rows = table.lines().stream().map(this::row).toList();
    Optional<Row> heading =
        wanted.stream().allMatch(CsvColumns::isNumber)
            ? Optional.empty()
            : Optional.of(heading(rows));
    List<Integer> columns =
        wanted.stream()
            .map(
                name ->
                    isNumber(name)
                        ? Integer.parseInt(name.text()) - 1
                        : find(name, heading.orElseThrow()))
            .toList();
    if (columns.get(0).equals(columns.get(1))) {
      throw wanted
          .get(1)
          .place()
          .error(
              "both name column "
                  + (columns.get(0) + 1)
                  + " of "
                  + file
                  + "; name two different ones");
    }
    List<Row> below =
        rows.stream()
            .skip(heading.map(row -> rows.indexOf(row) + 1).orElse(0))
            .filter(row -> !row.remark)
            .toList();
    int first = (int) below.stream().takeWhile(row -> CsvTable.isHeading(row.at(columns))).count();
    if (first == below.size()) {
      return List.of();
    } else if (first > 0) {
      CsvTable.verifyHeading(below.get(first - 1).line, below.get(first - 1).at(columns));
    }
    Row firstRow = below.get(first);
    heading.ifPresent(row -> verifyHeadingFits(row, firstRow));
    if (!columns.contains(0)
        && below.stream()
            .skip(first)
            .anyMatch(
                row -> !row.cells.get(0).isEmpty() && !CsvNumbers.isNumber(row.cells.get(0)))) {
      rows.stream().filter(row -> row.remark).forEach(row -> verifyRemark(row, columns));
    }
    Optional<Row> above =
        heading.or(
            () -> Optional.of(first).filter(index -> index > 0).map(index -> below.get(index - 1)));
    List<CsvNumbers.Entry> entries = new ArrayList<>();
    for (Row row : below.subList(first, below.size())) {
      verifyWidth(row, firstRow, above.filter(each -> each.width() > 1));
      if (row.at(columns).contains("")) {
        throw row.line
            .place()
            .error(
                "column "
                    + (columns.get(row.at(columns).indexOf("")) + 1)
                    + " is empty in this row; fill it in, or start the line with # to skip it");
      }
      row.at(columns).forEach(cell -> entries.add(new CsvNumbers.Entry(cell, row.line.place())));
    }
    return entries;
  }

  private Row row(CsvLines.Line line) {
    boolean remark = table.isRemark(line);
    return new Row(
        line,
        CsvCells.split(
            remark ? line.text().replaceFirst("^\\s*#++", "") : line.text(), table.separator()),
        remark);
  }

  private static boolean isNumber(Name column) {
    return column.text().matches("\\d{1,9}");
  }

  /**
   * The line above the data that has the most of the headings. Programs often write it as a remark.
   */
  private Row heading(List<Row> rows) {
    // A logger's first line may hold serial numbers, so the data begin after the last line of text.
    int lastText =
        IntStream.range(0, Math.min(rows.size(), HEADING_LINES))
            .filter(
                i ->
                    rows.get(i).cells.stream().filter(CsvNumbers::isNumber).count() < 2
                        || (rows.get(i).remark && i == 0))
            .max()
            .orElse(-1);
    List<Row> above = rows.subList(0, lastText + 1);
    List<Name> named = wanted.stream().filter(name -> !isNumber(name)).toList();
    // Of lines that fit equally the first is taken, since the one below it holds units.
    Comparator<Row> byFit =
        Comparator.comparingLong(
                (Row row) -> named.stream().filter(name -> !matches(name, row).isEmpty()).count())
            .thenComparing(row -> row.width() > 1)
            .thenComparing(row -> !row.remark);
    return above.stream()
        .reduce(
            (best, next) ->
                byFit.compare(next, best) > 0
                        || (byFit.compare(next, best) == 0 && best.width() != next.width())
                    ? next
                    : best)
        .orElseThrow(
            () ->
                named
                    .get(0)
                    .place()
                    .error(
                        file
                            + " has no headings above its numbers; give the columns by number, as"
                            + " in [1, 3]"));
  }

  private int find(Name name, Row heading) {
    List<Integer> found = matches(name, heading);
    if (found.size() == 1) {
      return found.get(0);
    }
    List<String> choices = found.isEmpty() ? heading.cells : heading.at(found);
    throw name.place()
        .error(
            (found.isEmpty() ? "no heading" : "more than one heading")
                + " in "
                + heading.line.place()
                + " starts with "
                + Spelling.quote(name.text())
                + "; write more of one of "
                + Spelling.list(
                    choices.stream().filter(cell -> !cell.isEmpty()).map(Spelling::quote).toList())
                + ", or its number");
  }

  /**
   * The headings that equal a name. If there are none, those that add only a unit to it, and else
   * all that start with it.
   */
  private static List<Integer> matches(Name name, Row heading) {
    String start = Pattern.quote(name.text().strip());
    return Stream.of(
            start, "(?iu)" + start, "(?ius)" + start + "\\s*+[(\\[/,].*", "(?ius)" + start + ".*")
        .map(Pattern::compile)
        .map(
            form ->
                IntStream.range(0, heading.cells.size())
                    .filter(i -> form.matcher(heading.cells.get(i)).matches())
                    .boxed()
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** Spaces within headings would shift them against the numbers. */
  private void verifyHeadingFits(Row heading, Row first) {
    if (table.separator() == ' '
        ? heading.width() != first.width()
        : heading.width() > first.cells.size() && table.separator() == '\t') {
      throw heading
          .line
          .place()
          .error(
              "there are "
                  + heading.width()
                  + " headings above "
                  + first.width()
                  + " columns, so it is unclear which is which; give the columns by number, as in"
                  + " [1, 3]");
    }
  }

  /** A missing cell or a decimal comma would put a number in the wrong column. */
  private void verifyWidth(Row row, Row first, Optional<Row> heading) {
    boolean headed = heading.isPresent() && table.separator() != ' ';
    int expected = headed ? heading.get().cells.size() : first.cells.size();
    if (headed ? row.width() > expected : row.cells.size() != expected) {
      throw row.line
          .place()
          .error(
              "this row has "
                  + row.width()
                  + " cells, and line "
                  + (headed ? heading.get() : first).line.place().line()
                  + " has "
                  + expected
                  + "; give every row the same columns"
                  + (table.separator() == ','
                      ? " and, with decimal commas, separate them by semicolons"
                      : ""));
    }
  }

  /** If rows begin with a label, one such as #2 could be a row of data or a remark. */
  private static void verifyRemark(Row row, List<Integer> columns) {
    if (row.line.text().strip().matches("#[^\\s#].*")
        && row.at(columns).stream().allMatch(CsvNumbers::isNumber)) {
      throw row.line
          .place()
          .error(
              "this could be a row whose label starts with #, or a remark; put the label in quotes,"
                  + " or a space after the #");
    }
  }
}
