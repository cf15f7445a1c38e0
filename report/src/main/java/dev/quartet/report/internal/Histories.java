package dev.quartet.report.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Writes the report's curves for a results table: each column against the first. */
final class Histories {
  private static final int POINTS_IN_ALL = 40_000;
  private static final int POINTS_IN_EACH = 2000;
  private static final int MOST_COLUMNS = 1000;

  private Histories() {}

  static void write(Path file, JsonGenerator json) throws IOException {
    ResultTable table = new ResultTable(file);
    int columns = Math.min(MOST_COLUMNS, table.columns().size() - 1);
    List<DecimatedCurve> traces =
        Stream.generate(() -> new DecimatedCurve(Math.min(POINTS_IN_EACH, POINTS_IN_ALL / columns)))
            .limit(columns)
            .toList();
    table.forEachRow(
        row -> {
          for (int i = 0; i < columns; i++) {
            traces.get(i).add(row[0], row[i + 1]);
          }
        });
    json.writeStartArray();
    for (int i = 0; i < columns; i++) {
      json.writeStartObject();
      json.writeStringField("name", table.columns().get(i + 1));
      traces.get(i).write(json);
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
