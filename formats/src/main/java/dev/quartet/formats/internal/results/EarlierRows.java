package dev.quartet.formats.internal.results;

import dev.quartet.formats.internal.text.CsvCells;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The rows of a results table from before a restart, under the columns that the run now writes.
 *
 * @param rows as lines, with an empty cell for each new column
 * @param loss says why the rows do not hold all that the file does
 */
record EarlierRows(List<String> rows, Optional<String> loss) {
  static final EarlierRows NONE = new EarlierRows(List.of(), Optional.empty());

  /** A larger file is copied without being read. */
  private static final long SIZE_LIMIT = 256L << 20;

  private static final Pattern VALUE =
      Pattern.compile("|NaN|-?Infinity|[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");

  /** Reads the first rows, up to a limit. */
  static EarlierRows read(Path file, List<String> columns, long limit) {
    List<String> lines;
    try {
      if (Files.size(file) > SIZE_LIMIT) {
        return unusable("is too large to be given other columns");
      }
      lines =
          TextFile.decode(Files.readAllBytes(file))
              .lines()
              .filter(line -> !line.isBlank())
              .toList();
    } catch (IOException problem) {
      throw FileFaults.unwritable(file, problem);
    }
    if (lines.isEmpty()) {
      return NONE;
    }
    char separator =
        (char) lines.get(0).chars().filter(c -> ",;\t".indexOf(c) >= 0).findFirst().orElse(',');
    List<String> headings =
        CsvCells.split(lines.get(0), separator).stream().map(EarlierRows::plain).toList();
    List<String> wanted = columns.stream().map(EarlierRows::plain).toList();
    if (!headings.contains(wanted.get(0)) || Set.copyOf(headings).size() < headings.size()) {
      return unusable("does not begin with headings that say which column is which");
    }
    List<String> body = lines.subList(1, (int) Math.min(lines.size(), limit + 1));
    // With both marks in a file, one of them groups thousands.
    boolean decimalCommas = body.stream().noneMatch(line -> line.contains("."));
    int[] sources = wanted.stream().mapToInt(headings::indexOf).toArray();
    List<String> rows = new ArrayList<>();
    for (String line : body) {
      List<String> cells = CsvCells.split(line, separator);
      List<String> row =
          Arrays.stream(sources)
              .mapToObj(source -> source < 0 || source >= cells.size() ? "" : cells.get(source))
              .map(cell -> decimalCommas && separator != ',' ? cell.replace(',', '.') : cell)
              .toList();
      if (cells.size() != headings.size() || !row.stream().allMatch(VALUE.asMatchPredicate())) {
        return unusable(
            "cannot be continued, since row "
                + (rows.size() + 1)
                + " is not one number for each column");
      }
      rows.add(String.join(",", row));
    }
    List<String> dropped = headings.stream().filter(heading -> !wanted.contains(heading)).toList();
    if (!dropped.isEmpty()) {
      return new EarlierRows(
          rows, Optional.of("goes on without the columns " + Spelling.list(dropped)));
    }
    return new EarlierRows(
        rows, Optional.of("had been saved with other separators").filter(why -> separator != ','));
  }

  private static EarlierRows unusable(String why) {
    return new EarlierRows(List.of(), Optional.of(why));
  }

  /** A spreadsheet may drop the apostrophe that kept a name from being a formula. */
  private static String plain(String heading) {
    return heading.replaceFirst("^'(?=\\s*[=+\\-@])", "").strip();
  }
}
