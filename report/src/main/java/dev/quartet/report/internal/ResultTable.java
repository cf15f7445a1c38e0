package dev.quartet.report.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a table that a run has written, a row at a time, since it may be long. */
final class ResultTable {
  private static final Pattern HEADING =
      Pattern.compile("\\G(?:\"((?:[^\"]++|\"\")*+)\"|([^\",]*+)),");

  private final Path file;
  private final List<String> columns;
  private final int headingLines;

  ResultTable(Path file) {
    this.file = file;
    List<String> lines = new ArrayList<>();
    try (BufferedReader in = open()) {
      // A name in quotes may hold a line break.
      for (long quotes = 0; lines.isEmpty() || quotes % 2 == 1; ) {
        String line = in.readLine();
        if (line == null) {
          throw damaged(1, "its heading is missing or has no end");
        }
        lines.add(line);
        quotes += line.chars().filter(character -> character == '"').count();
      }
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, Place.of(file.toString(), 0));
    }
    headingLines = lines.size();
    columns =
        HEADING
            .matcher(String.join("\n", lines).replaceAll("^\uFEFF|,+$", "") + ",")
            .results()
            .map(
                name ->
                    name.group(1) != null
                        ? name.group(1).replace("\"\"", "\"")
                        : name.group(2).strip())
            .map(name -> name.replaceFirst("^'(?=\\s*[=+\\-@])", ""))
            .toList();
    if (columns.isEmpty() || !columns.get(0).matches("time|iteration")) {
      throw damaged(1, "its heading is not that of a run's table");
    }
  }

  List<String> columns() {
    return columns;
  }

  /** An empty cell is NaN. A last row that is cut short, as by a crash, is left out. */
  void forEachRow(Consumer<double[]> action) {
    try (BufferedReader in = open()) {
      int number = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (++number <= headingLines
            || line.chars().allMatch(character -> character == ',' || character == ' ')) {
          continue;
        }
        Optional<double[]> row = parse(line);
        if (row.isEmpty() && in.ready()) {
          throw damaged(number, "this row is not " + columns.size() + " numbers between commas");
        }
        row.ifPresent(action);
      }
    } catch (IOException problem) {
      throw FileFaults.unreadable(file, problem, Place.of(file.toString(), 0));
    }
  }

  private Optional<double[]> parse(String line) {
    String[] cells = line.split(",", -1);
    double[] row = new double[cells.length];
    try {
      Arrays.setAll(row, i -> cells[i].isBlank() ? Double.NaN : Double.parseDouble(cells[i]));
    } catch (NumberFormatException text) {
      return Optional.empty();
    }
    boolean whole =
        row.length >= columns.size()
            && Double.isFinite(row[0])
            && Arrays.stream(row, columns.size(), row.length).allMatch(Double::isNaN);
    return whole ? Optional.of(row) : Optional.empty();
  }

  private BufferedReader open() throws IOException {
    return new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8));
  }

  BadInput damaged(int line, String cause) {
    return Place.of(file.toString(), line)
        .error(cause + "; put back the file that the run wrote, or remove it");
  }
}
