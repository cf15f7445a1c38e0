package dev.quartet.report.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.physics.StandardFields;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One mesh and its fields in the report, reduced to as many points and times as fit a byte budget.
 */
final class Scene {
  /** The number of points is reduced until this many times fit. */
  private static final int FEWEST_FRAMES = 24;

  /** A frame's number must fit in a byte. */
  private static final int MOST_FRAMES = 200;

  private static final int FEWEST_POINTS = 64;
  private static final int BYTES_AROUND_VALUES = 64;
  private static final int LEVELS = 0xffff;

  private final FieldFile file;
  private final List<String> variables;
  private final double[] times;
  private final Mesh mesh;
  private final DisplayMesh displayMesh;
  private final int[] steps;

  Scene(FieldFile file, long room) {
    this.file = file;
    variables = file.variables();
    times = file.times();
    mesh = file.mesh();
    int[] outerFaces = Domain.whole(mesh).outerFaces().toArray();
    int wanted = Math.min(FEWEST_FRAMES, times.length);
    int points =
        (int)
            Math.min(
                DisplayMesh.MOST_POINTS,
                room
                    / ((mesh.dimension() == 3 ? 90 : 46)
                        + (long) Short.BYTES * wanted * variables.size()));
    DisplayMesh tried;
    do {
      tried = new DisplayMesh(mesh, outerFaces, Math.max(FEWEST_POINTS, points));
      points /= 2;
    } while (tried.bytes() + frameBytes(tried) * Math.min(2, wanted) > room
        && points > FEWEST_POINTS);
    displayMesh = tried;
    steps =
        evenly(
            times.length,
            (int) Math.min(MOST_FRAMES, (room - displayMesh.bytes()) / frameBytes(displayMesh)));
  }

  private long frameBytes(DisplayMesh of) {
    return 1
        + variables.size() * (BYTES_AROUND_VALUES + (long) Short.BYTES * of.clusters().count());
  }

  /**
   * Picks at most {@code most} evenly spaced indices below a count. It always includes the last,
   * and the first if it picks two or more.
   */
  static int[] evenly(int count, int most) {
    int taken = Math.min(count, Math.max(1, most));
    return IntStream.range(0, taken)
        .map(i -> taken == 1 ? count - 1 : (int) Math.round(i * (count - 1.0) / (taken - 1)))
        .toArray();
  }

  void write(String name, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", name);
    displayMesh.write(activeFrames(), json);
    json.writeNumberField("steps", times.length);
    PageJson.writeNumbers(
        json, "times", Arrays.stream(steps).mapToDouble(step -> times[step]).toArray());
    json.writeArrayFieldStart("variables");
    for (int variable = 0; variable < variables.size(); variable++) {
      writeVariable(variable, json);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void writeVariable(int variable, JsonGenerator json) throws IOException {
    List<double[]> frames =
        Arrays.stream(steps).mapToObj(step -> atPoints(file.values(variable, step))).toList();
    BitSet outside = file.outside(variable);
    int[] blank = outside.stream().toArray();
    BitSet live = new BitSet();
    new Domain(mesh, region -> !outside.get(region))
        .regions()
        .flatMap(displayMesh::pointsOf)
        .forEach(live::set);
    json.writeStartObject();
    json.writeStringField("name", variables.get(variable));
    json.writeFieldName("blank");
    json.writeArray(blank, 0, blank.length);
    json.writeArrayFieldStart("frames");
    for (double[] values : frames) {
      DoubleSummaryStatistics all =
          live.stream()
              .mapToDouble(point -> values[point])
              .filter(Double::isFinite)
              .summaryStatistics();
      double low = all.getCount() == 0 ? 0 : all.getMin();
      double high = all.getCount() == 0 ? 0 : all.getMax();
      json.writeStartObject();
      json.writeNumberField("low", low);
      json.writeNumberField("high", high);
      PageJson.writeShorts(
          json,
          "levels",
          values.length,
          point ->
              (int)
                  Math.max(
                      0,
                      Math.min(LEVELS, Math.round((values[point] - low) / (high - low) * LEVELS))));
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private double[] atPoints(double[] atNodes) {
    double[] values = new double[displayMesh.clusters().count()];
    Arrays.setAll(values, point -> atNodes[displayMesh.clusters().node(point)]);
    return values;
  }

  /**
   * For each element, the first frame in which it is active and the frame after the last, in a byte
   * each.
   */
  private Optional<char[]> activeFrames() {
    int status = variables.indexOf(StandardFields.ELEMENT_STATUS);
    if (status < 0) {
      return Optional.empty();
    }
    BitSet outside = file.outside(status);
    Domain domain = new Domain(mesh, region -> !outside.get(region));
    char[] activeFrames = new char[mesh.elementCount()];
    for (int frame = 0; frame < steps.length; frame++) {
      BitSet absent = ActiveElements.absent(domain, file.values(status, steps[frame]));
      for (int element = absent.nextClearBit(0);
          element < activeFrames.length;
          element = absent.nextClearBit(element + 1)) {
        activeFrames[element] =
            (char)
                ((activeFrames[element] == 0 ? frame << Byte.SIZE : activeFrames[element] & 0xff00)
                    + frame
                    + 1);
      }
    }
    return Optional.of(activeFrames);
  }
}
