package dev.quartet.report.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the report's curves for a profile: the fields along a line, at a few of its times. */
final class Profiles {
  private static final int POINTS_IN_ALL = 40_000;
  private static final int POINTS_IN_EACH = 800;
  private static final int TIMES = 6;

  private final ResultTable table;
  private int block;
  private double lastDistance;

  private Profiles(ResultTable table) {
    this.table = table;
  }

  /** {@code share} is this profile's fraction of the points that all profiles may have. */
  static void write(Path file, double share, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField(
        "name", String.valueOf(file.getFileName()).replaceAll("^profile-|\\.csv$", ""));
    new Profiles(new ResultTable(file)).write(share, json);
    json.writeEndObject();
  }

  private void write(double share, JsonGenerator json) throws IOException {
    List<String> names = table.columns();
    if (names.indexOf("distance") != 1) {
      throw table.damaged(1, "its second column is not the distance");
    }
    int[] fields =
        IntStream.range(2, names.size()).filter(i -> !names.get(i).matches("[xyz]")).toArray();
    forEachRow((row, number) -> {});
    int[] shown = Scene.evenly(block + 1, TIMES);
    int room =
        (int) Math.min(POINTS_IN_EACH, share * POINTS_IN_ALL / (shown.length * fields.length));
    double[] times = new double[shown.length];
    List<DecimatedCurve> traces =
        Stream.generate(() -> new DecimatedCurve(room))
            .limit((long) shown.length * fields.length)
            .toList();
    forEachRow(
        (row, number) -> {
          int time = Arrays.binarySearch(shown, number);
          for (int field = 0; time >= 0 && field < fields.length; field++) {
            times[time] = row[0];
            traces.get(field * shown.length + time).add(row[1], row[fields[field]]);
          }
        });
    PageJson.writeNumbers(json, "times", times);
    json.writeArrayFieldStart("fields");
    for (int field = 0; field < fields.length; field++) {
      json.writeStartObject();
      json.writeStringField("name", names.get(fields[field]));
      json.writeArrayFieldStart("curves");
      for (DecimatedCurve trace :
          traces.subList(field * shown.length, (field + 1) * shown.length)) {
        json.writeStartObject();
        trace.write(json);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /**
   * Passes each row with the number of its block. Two blocks may have the same time, so the
   * distance column separates them.
   */
  private void forEachRow(ObjIntConsumer<double[]> action) {
    block = -1;
    lastDistance = Double.POSITIVE_INFINITY;
    table.forEachRow(
        row -> {
          block += row[1] <= lastDistance ? 1 : 0;
          lastDistance = row[1];
          action.accept(row, block);
        });
  }
}
