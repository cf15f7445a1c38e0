package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lines up columns for a terminal. */
final class TextTable {
  private TextTable() {}

  static List<String> lines(List<List<String>> rows) {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(
                        column ->
                            row.get(column)
                                + " ".repeat(2 + width(rows, column) - row.get(column).length()))
                    .collect(Collectors.joining()))
        .map(line -> Spelling.printable(line.stripTrailing()))
        .toList();
  }

  private static int width(List<List<String>> rows, int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
  }
}
