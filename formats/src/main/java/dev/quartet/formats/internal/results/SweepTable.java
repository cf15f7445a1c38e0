package dev.quartet.formats.internal.results;

import dev.quartet.model.internal.run.RunFailure;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes sweep.csv, with a row for each run of a sweep as it ends. The folder is locked until the
 * sweep ends.
 */
public final class SweepTable implements AutoCloseable {
  private static final String NAME = "sweep.csv";

  private final ResultsFolder folder;
  private final CsvSeries table;

  public SweepTable(Path path, List<String> columns) {
    folder = ResultsFolder.open(path);
    try {
      // Not adopted, so an earlier sweep's table is kept under another name.
      table = new CsvSeries(folder, NAME, columns, 0, warning -> {});
    } catch (RunFailure unwritable) {
      folder.close();
      throw unwritable;
    }
  }

  public void add(List<String> cells) {
    table.add(
        List.of(
            cells.stream()
                .map(
                    cell ->
                        cell.matches("[+-]?[\\d.]+([eE][+-]?\\d+)?")
                            ? cell
                            : CsvSeries.cell(cell))));
  }

  @Override
  public void close() {
    try (folder) {
      table.close();
    }
  }
}
