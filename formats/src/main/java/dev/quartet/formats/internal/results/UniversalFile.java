package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.mesh.RawMesh;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An I-DEAS universal file, laid out as PAK-KTM does. A node of a pipe has the pipe's values in the
 * capillary's place.
 *
 * @param composite whether the tissue has cells and several molecules, or is a single one
 */
record UniversalFile(List<ExodusRecording> parts, String title, boolean composite) {
  private static final String DELIMITER = "    -1\n";

  private record Spot(ExodusRecording part, int node) {}

  void writeTo(OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    Map<Integer, Spot> nodes = new TreeMap<>();
    parts.forEach(
        part ->
            IntStream.range(0, part.raw().nodeCount())
                .forEach(
                    node ->
                        nodes.putIfAbsent(
                            part.raw().metadata().nodeNumber(node), new Spot(part, node))));
    out.write(DELIMITER + "    15\n");
    for (Map.Entry<Integer, Spot> node : nodes.entrySet()) {
      out.write(
          wholes(node.getKey(), 0, 0, 8).stripTrailing()
              + reals(
                  "%13.5E",
                  IntStream.range(0, 3)
                      .mapToDouble(
                          axis ->
                              node.getValue()
                                  .part
                                  .raw()
                                  .coordinates()
                                  .get(3 * node.getValue().node + axis))));
    }
    out.write(DELIMITER);
    writeElements(out);
    double[] times = parts.get(0).times();
    for (int step = times.length > 1 ? 1 : 0; step < times.length; step++) {
      Frame frame = new Frame(out, nodes, step, times[step]);
      if (!composite) {
        frame.write(
            "CVORNI PRITISAK", 13, 2, List.of("extracellular_pressure", "capillary_pressure"));
        frame.write("CVORNE KONCENTRACIJE", 5, 2, List.of("extracellular", "capillary"));
      }
      for (int molecule = 1; composite && (molecule == 1 || has("_" + molecule)); molecule++) {
        String suffix = molecule == 1 ? "" : "_" + molecule;
        frame.write(
            String.format(Locale.ROOT, "CVORNI PRITISAK - MOLECULE:%5d", Math.max(1, step)),
            18 + molecule,
            2,
            List.of("extracellular_pressure", "capillary_pressure"));
        frame.write(
            String.format(Locale.ROOT, "CVORNE KONCENTRACIJE - MOLECULE:%5d", molecule),
            14 + molecule,
            6,
            Stream.of("capillary", "extracellular", "cell1", "cell2", "cell3", "cell4", "lymph")
                .map(name -> name + suffix)
                .toList());
      }
    }
    out.flush();
  }

  private boolean has(String suffix) {
    return parts.stream()
        .flatMap(part -> part.nodalVariables().stream())
        .anyMatch(name -> name.endsWith(suffix));
  }

  private void writeElements(Writer out) throws IOException {
    int group = 0;
    for (ExodusRecording part : parts) {
      MeshMetadata metadata = part.raw().metadata();
      int element = 0;
      for (RawMesh.Block block : part.raw().blocks()) {
        ElementType type = block.type().orElseThrow().linear();
        int[] codes =
            switch (type.dimension()) {
              case 1 -> new int[] {1, 11};
              case 2 -> new int[] {27, 44};
              default -> new int[] {19, 115};
            };
        group++;
        out.write(DELIMITER + "    71\n");
        for (int i = 0; i < block.count(); i++) {
          int[] nodes = block.element(i);
          // A brick's top comes first.
          int turn = type == ElementType.HEX8 ? 4 : 0;
          out.write(
              wholes(
                  metadata.elementNumber(element++),
                  codes[0],
                  codes[1],
                  1,
                  group,
                  8,
                  type.nodeCount()));
          out.write(
              wholes(
                  IntStream.range(0, type.nodeCount())
                      .map(k -> metadata.nodeNumber(nodes[(k + turn) % type.nodeCount()]))
                      .toArray()));
        }
        out.write(DELIMITER);
      }
    }
  }

  private static String wholes(int... numbers) {
    return Arrays.stream(numbers)
        .mapToObj(String::valueOf)
        .map(text -> " ".repeat(Math.max(0, 10 - text.length())) + text)
        .collect(Collectors.joining("", "", "\n"));
  }

  private static String reals(String format, DoubleStream numbers) {
    return numbers
        .mapToObj(
            number -> String.format(Locale.ROOT, format, Math.abs(number) < 1e-99 ? 0 : number))
        .collect(Collectors.joining("", "", "\n"));
  }

  private final class Frame {
    private final Writer out;
    private final Map<Integer, Spot> nodes;
    private final int step;
    private final double time;

    Frame(Writer out, Map<Integer, Spot> nodes, int step, double time) {
      this.out = out;
      this.nodes = nodes;
      this.step = step;
      this.time = time;
    }

    void write(String name, int id, int declared, List<String> variables) throws IOException {
      Map<ExodusRecording, List<double[]>> values =
          parts.stream()
              .collect(
                  Collectors.toMap(
                      part -> part,
                      part ->
                          variables.stream()
                              .map(
                                  variable ->
                                      part.nodalVariables().contains(variable)
                                          ? variable
                                          : variable.replace("capillary", "pipe"))
                              .map(variable -> part.atAllNodes(variable, step))
                              .toList()));
      out.write(
          DELIMITER
              + "    55\n"
              + String.format(
                  Locale.ROOT,
                  "%-80.80s\n%s\nDATUM\nPRAZNA\nSLUCAJ OPTERECENJA:%10d\n",
                  " " + title.replaceAll("[^ -~]", "?"),
                  name,
                  Math.max(1, step)));
      out.write(
          wholes(2, 1, 1, id, 2, declared)
              + wholes(1, 1, Math.max(1, step))
              + reals("%13.5E", DoubleStream.of(time)));
      for (Map.Entry<Integer, Spot> node : nodes.entrySet()) {
        out.write(
            wholes(node.getKey())
                + reals(
                    "%15.7E",
                    requireNonNull(values.get(node.getValue().part)).stream()
                        .mapToDouble(all -> all[node.getValue().node])));
      }
      out.write(DELIMITER);
    }
  }
}
