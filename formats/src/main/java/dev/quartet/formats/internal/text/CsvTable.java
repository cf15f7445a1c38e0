package dev.quartet.formats.internal.text;

import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a column of arguments and one of values, as spreadsheets and programs write them, after any
 * titles and headings.
 */
public final class CsvTable {
  private CsvTable() {}

  /** {@code columns} names the two columns, or is empty if the file has no others. */
  public static List<CaseFiles.TableRow> read(Path file, List<Name> columns, Place namedAt) {
    CsvLines table = CsvLines.read(file, namedAt, !columns.isEmpty());
    List<CsvNumbers.Entry> entries =
        columns.isEmpty() ? bothColumns(table) : new CsvColumns(table, columns, file).entries();
    if (entries.isEmpty()) {
      throw Place.of(file.toString(), 0)
          .error(
              columns.isEmpty()
                  ? "has no row of two numbers; a table needs a column of arguments and one of"
                      + " values"
                  : "has no row with numbers in both of the columns "
                      + Spelling.list(columns.stream().map(Name::text).toList())
                      + "; check columns");
    }
    double[] values = entries.stream().mapToDouble(CsvNumbers::value).toArray();
    CsvNumbers.verifyDecimalMark(entries, table.separator());
    return IntStream.range(0, entries.size() / 2)
        .mapToObj(
            row ->
                new CaseFiles.TableRow(
                    values[2 * row], values[2 * row + 1], entries.get(2 * row).place()))
        .toList();
  }

  private static List<CsvNumbers.Entry> bothColumns(CsvLines table) {
    char separator = table.separator();
    List<CsvLines.Line> lines = table.withoutRemarks();
    int first = 0;
    while (first < lines.size() && isHeading(CsvCells.filled(lines.get(first).text(), separator))) {
      first++;
    }
    if (first > 0) {
      CsvLines.Line above = lines.get(first - 1);
      List<String> cells = CsvCells.filled(above.text(), separator);
      if (cells.size() == 2 || (separator != ' ' && above.text().indexOf(separator) >= 0)) {
        verifyHeading(above, cells.stream().limit(2).toList());
      }
    }
    List<CsvNumbers.Entry> entries = new ArrayList<>();
    for (CsvLines.Line line : lines.subList(first, lines.size())) {
      List<String> cells = CsvCells.filled(line.text(), separator);
      if (cells.size() != 2 && cells.stream().noneMatch(CsvNumbers::isFormulaError)) {
        throw line.place()
            .error(
                "without columns a table has two columns, but this row has "
                    + cells.size()
                    + (cells.size() < 2
                        ? "; give the argument and the value"
                        : "; choose two, as in columns: [1, " + cells.size() + "]")
                    + (separator == ',' && cells.size() > 2
                        ? " or, with decimal commas, separate the columns by semicolons"
                        : ""));
      }
      cells.forEach(cell -> entries.add(new CsvNumbers.Entry(cell, line.place())));
    }
    return entries;
  }

  /** Whether the first two cells are anything but a row of data, sound or not. */
  static boolean isHeading(List<String> cells) {
    return cells.stream().limit(2).noneMatch(CsvNumbers::isFormulaError)
        && (cells.size() < 2 || !cells.stream().limit(2).allMatch(CsvNumbers::startsLikeANumber));
  }

  /** A row of data with a slip in it must not pass for a heading, or it would be lost unseen. */
  static void verifyHeading(CsvLines.Line line, List<String> cells) {
    if (cells.stream().anyMatch(CsvNumbers::isNumber)) {
      throw line.place()
          .error(
              Spelling.quote(line.text().strip())
                  + " is neither a heading nor two numbers; correct it, or start the line with # to"
                  + " skip it");
    }
  }
}
