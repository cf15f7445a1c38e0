package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.model.internal.physics.StandardFields;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tecplot's binary format, version 112, with EDM's variables and a zone for each time. Cells have
 * their corners only.
 */
final class TecplotFile {
  private static final float ZONE = 299;
  private static final float END_OF_HEADER = 357;

  private final ExodusRecording results;
  private final RawMesh mesh;
  private final Map<String, IntFunction<double[]>> variables = new LinkedHashMap<>();
  private final ByteBuffer word = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);

  TecplotFile(ExodusRecording results) {
    this.results = results;
    mesh = results.raw();
    IntStream.range(0, mesh.dimension())
        .forEach(
            axis ->
                variables.put(
                    "XYZ".charAt(axis) + "-coordinate",
                    step ->
                        IntStream.range(0, mesh.nodeCount())
                            .mapToDouble(node -> mesh.coordinates().get(3 * node + axis))
                            .toArray()));
    if (results.nodalVariables().contains(StandardFields.TEMPERATURE)) {
      add("Temperature", StandardFields.TEMPERATURE);
      addVector("heat-flux", "Heat-flux", StandardFields.HEAT_FLUX);
      return;
    }
    addVector("displacement", "Displacement", StandardFields.DISPLACEMENT);
    (mesh.dimension() == 3
            ? Stream.of("xx", "yy", "zz", "xy", "yz", "xz")
            : Stream.of("xx", "yy", "xy", "zz"))
        .filter(pair -> !pair.equals("zz") || results.nodalVariables().contains("stress_zz"))
        .forEach(pair -> add("Stress-" + pair.toUpperCase(Locale.ROOT), "stress_" + pair));
    add("Tresca", "tresca");
    add("Mises", "von_mises");
    add("Mohr-Coulomb", "mohr_coulomb");
    add("Drucker-Prager", "drucker_prager");
  }

  private void add(String name, String variable) {
    variables.put(name, step -> results.atAllNodes(variable, step));
  }

  private void addVector(String part, String whole, String vector) {
    List<String> components = StandardFields.components(vector).subList(0, mesh.dimension());
    IntStream.range(0, mesh.dimension())
        .forEach(axis -> add("XYZ".charAt(axis) + "-" + part, components.get(axis)));
    variables.put(
        whole,
        step -> {
          List<double[]> all =
              components.stream().map(component -> results.atAllNodes(component, step)).toList();
          return IntStream.range(0, mesh.nodeCount())
              .mapToDouble(
                  node -> Points.length(all.stream().mapToDouble(each -> each[node]).toArray()))
              .toArray();
        });
  }

  void writeTo(OutputStream out) throws IOException {
    boolean simplices =
        mesh.blocks().stream()
            .allMatch(
                block -> block.type().orElseThrow().shape().cornerCount() == mesh.dimension() + 1);
    List<int[]> cells =
        mesh.blocks().stream()
            .flatMap(
                block ->
                    IntStream.range(0, block.count())
                        .mapToObj(block::element)
                        .map(
                            nodes ->
                                corners(block.type().orElseThrow().shape(), simplices)
                                    .map(corner -> nodes[corner])
                                    .toArray()))
            .toList();
    double[] times = results.times();
    out.write("#!TDV112".getBytes(UTF_8));
    put(out, 1, 0);
    put(out, "Results");
    put(out, variables.size());
    for (String name : variables.keySet()) {
      put(out, name);
    }
    for (int step = 0; step < times.length; step++) {
      put(out, Float.floatToIntBits(ZONE));
      put(out, String.format(Locale.ROOT, "STEP 1 INCR %6d", times.length == 1 ? 1 : step));
      put(out, -1, 0); // No parent, and one strand.
      put(out, new double[] {times.length == 1 ? 1 : times[step]});
      put(
          out,
          -1,
          2 * mesh.dimension() - (simplices ? 2 : 1),
          0,
          0,
          0,
          mesh.nodeCount(),
          cells.size(),
          0,
          0,
          0,
          0);
    }
    put(out, Float.floatToIntBits(END_OF_HEADER));
    for (int step = 0; step < times.length; step++) {
      writeZone(step, cells, out);
    }
  }

  private void writeZone(int step, List<int[]> cells, OutputStream out) throws IOException {
    List<double[]> columns =
        variables.values().stream().map(variable -> variable.apply(step)).toList();
    put(out, Float.floatToIntBits(ZONE));
    put(out, columns.stream().mapToInt(column -> 2).toArray()); // In double precision.
    put(out, 0, 0, -1); // Nothing is passive or shared.
    for (double[] column : columns) {
      put(
          out,
          new double[] {
            Arrays.stream(column).min().orElse(0), Arrays.stream(column).max().orElse(0)
          });
    }
    for (double[] column : columns) {
      put(out, column);
    }
    for (int[] cell : cells) {
      put(out, cell);
    }
  }

  /** In a zone of quadrilaterals or hexahedra, other shapes are written with repeated corners. */
  private static IntStream corners(Shape shape, boolean simplices) {
    return switch (simplices ? Shape.POINT : shape) {
      case TRIANGLE -> IntStream.of(0, 1, 2, 2);
      case TETRAHEDRON -> IntStream.of(0, 1, 2, 2, 3, 3, 3, 3);
      case WEDGE -> IntStream.of(0, 1, 2, 2, 3, 4, 5, 5);
      case PYRAMID -> IntStream.of(0, 1, 2, 3, 4, 4, 4, 4);
      default -> IntStream.range(0, shape.cornerCount());
    };
  }

  private void put(OutputStream out, String text) throws IOException {
    put(out, (text + '\0').chars().toArray());
  }

  private void put(OutputStream out, int... numbers) throws IOException {
    for (int number : numbers) {
      out.write(word.putInt(0, number).array(), 0, Integer.BYTES);
    }
  }

  private void put(OutputStream out, double[] numbers) throws IOException {
    for (double number : numbers) {
      out.write(word.putDouble(0, number).array());
    }
  }
}
