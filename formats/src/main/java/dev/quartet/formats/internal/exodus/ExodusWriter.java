package dev.quartet.formats.internal.exodus;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.netcdf.NetCdfWriter;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a mesh as Exodus II, and after it the results of one time after another. */
public final class ExodusWriter {
  /**
   * An attribute of a nodal variable: in hexadecimal, a bit for each region that it does not live
   * in.
   */
  public static final String OUTSIDE = "quartet_outside";

  private record Kind(int region, ElementType type) {}

  private final Mesh mesh;
  private final NetCdfWriter file;
  private final String width;
  private final ExodusNames uniqueNames;

  /** Each element's number in the file, where they lie block after block. */
  private final int[] numbers;

  public ExodusWriter(Mesh mesh) {
    this(mesh, "", List.of(), Map.of(), List.of());
  }

  /** The fields give only their names and components here; some live in only some regions. */
  public ExodusWriter(
      Mesh mesh,
      String title,
      List<NodalField> fields,
      Map<String, BitSet> regions,
      List<String> globals) {
    this.mesh = mesh;
    file =
        new NetCdfWriter(
            Map.of(
                "title",
                title
                    .replaceAll("[^ -~]", "?")
                    .substring(0, Math.min(80, title.codePointCount(0, title.length()))),
                "api_version",
                8.03f,
                "version",
                8.03f,
                "floating_point_word_size",
                8,
                "file_size",
                1,
                "maximum_name_length",
                ExodusNames.LIMIT,
                "int64_status",
                0));
    numbers = new int[mesh.elementCount()];
    width = file.dimension("len_name", ExodusNames.LIMIT + 1);
    file.dimension("len_string", 33);
    file.dimension("len_line", 81);
    file.dimension("four", 4);
    String steps = file.dimension("time_step", 0);
    file.recorded("time_whole", Map.of(), steps);
    String nodes = file.dimension("num_nodes", mesh.nodeCount());
    file.names(
        "coor_names",
        List.of("x", "y", "z").subList(0, mesh.dimension()),
        file.dimension("num_dim", mesh.dimension()),
        width);
    IntStream.range(0, mesh.dimension())
        .forEach(
            axis ->
                file.reals(
                    "coord" + "xyz".charAt(axis), node -> mesh.coordinate(node, axis), nodes));
    file.integers("node_num_map", Map.of(), mesh.metadata()::nodeNumber, nodes);
    uniqueNames =
        new ExodusNames(
            Stream.concat(mesh.regions().stream(), mesh.boundaries().stream().map(Boundary::label))
                .toList());
    declareBlocks();
    declareSets();
    if (!globals.isEmpty()) {
      file.names("name_glo_var", globals, file.dimension("num_glo_var", globals.size()), width);
      file.recorded("vals_glo_var", Map.of(), steps, "num_glo_var");
    }
    List<String> names =
        fields.stream()
            .flatMap(
                field ->
                    IntStream.range(0, field.components())
                        .mapToObj(
                            c ->
                                field.name()
                                    + (field.components() == 1 ? "" : "_" + "xyz".charAt(c))))
            .toList();
    if (!names.isEmpty()) {
      file.names("name_nod_var", names, file.dimension("num_nod_var", names.size()), width);
    }
    int number = 0;
    for (NodalField field : fields) {
      BitSet outside = new BitSet();
      Optional.ofNullable(regions.get(field.name()))
          .ifPresent(
              inside -> {
                outside.set(0, mesh.regions().size());
                outside.andNot(inside);
              });
      for (int component = 0; component < field.components(); component++) {
        file.recorded(
            "vals_nod_var" + ++number,
            outside.isEmpty()
                ? Map.of()
                : Map.of(OUTSIDE, HexFormat.of().formatHex(outside.toByteArray())),
            steps,
            nodes);
      }
    }
  }

  /** A whole file, with some fields at the time 0 if there are any. */
  public static byte[] withData(Mesh mesh, List<NodalField> fields) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      ExodusWriter writer = new ExodusWriter(mesh, "", fields, Map.of(), List.of());
      writer.writeMesh(out);
      if (!fields.isEmpty()) {
        writer.writeStep(0, fields, List.of(), out);
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return ByteBuffer.wrap(out.toByteArray())
        .putInt((int) NetCdfWriter.RECORD_COUNT_AT, fields.isEmpty() ? 0 : 1)
        .array();
  }

  public void writeMesh(OutputStream out) throws IOException {
    file.write(out);
  }

  /** One record, to go at the end of the file. */
  public void writeStep(
      double time, List<NodalField> fields, Collection<Double> globals, OutputStream out)
      throws IOException {
    List<Double> scalars = Stream.concat(Stream.of(time), globals.stream()).toList();
    NetCdfWriter.writeReals(scalars.size(), scalars::get, out);
    for (NodalField field : fields) {
      for (int c = 0; c < field.components(); c++) {
        int component = c;
        NetCdfWriter.writeReals(
            mesh.nodeCount(),
            node -> field.values().get(node * field.components() + component),
            out);
      }
    }
  }

  /** A block has one type of element, so a region may become several. */
  private void declareBlocks() {
    Map<Kind, IntList> blocks =
        new TreeMap<>(Comparator.comparingInt(Kind::region).thenComparing(Kind::type));
    for (int element = 0; element < mesh.elementCount(); element++) {
      blocks
          .computeIfAbsent(
              new Kind(mesh.region(element), mesh.type(element)), kind -> new IntList())
          .add(element);
    }
    declareLabels(
        "eb",
        "num_el_blk",
        blocks.keySet().stream().map(kind -> mesh.regions().get(kind.region)).toList(),
        blocks.keySet().stream().map(kind -> kind.type.label()).toList());
    IntList inOrder = new IntList();
    int number = 0;
    for (Map.Entry<Kind, IntList> block : blocks.entrySet()) {
      ElementType type = block.getKey().type;
      int[] elements = block.getValue().toArray();
      int[] ours = new int[type.nodeCount()];
      int[] places = ExodusTypes.places(type);
      IntStream.range(0, ours.length).forEach(local -> ours[places[local]] = local);
      String rows = file.dimension("num_el_in_blk" + ++number, elements.length);
      file.integers(
          "connect" + number,
          Map.of("elem_type", ExodusTypes.name(type, mesh.dimension())),
          i -> 1 + mesh.elements().node(elements[i / ours.length], ours[i % ours.length]),
          rows,
          file.dimension("num_nod_per_el" + number, ours.length));
      if (mesh.metadata().section(elements[0]) > 0) {
        file.reals(
            "attrib" + number,
            i -> mesh.metadata().section(elements[i]),
            rows,
            file.dimension("num_att_in_blk" + number, 1));
      }
      for (int element : elements) {
        inOrder.add(element);
        numbers[element] = inOrder.size();
      }
    }
    file.integers(
        "elem_num_map",
        Map.of(),
        i -> mesh.metadata().elementNumber(inOrder.get(i)),
        file.dimension("num_elem", mesh.elementCount()));
  }

  /** A boundary with single nodes in it becomes a node set, and any other a side set. */
  private void declareSets() {
    Map<Boolean, List<Boundary>> hasNodes =
        mesh.boundaries().stream()
            .filter(boundary -> !boundary.isEmpty())
            .collect(
                Collectors.partitioningBy(boundary -> boundary.faces().anyMatch(Faces::isNode)));
    List<Boundary> sideSets = requireNonNull(hasNodes.get(false));
    List<Boundary> nodeSets = requireNonNull(hasNodes.get(true));
    declareLabels(
        "ss",
        "num_side_sets",
        sideSets.stream().map(Boundary::label).toList(),
        Collections.nCopies(sideSets.size(), "sides"));
    for (int set = 1; set <= sideSets.size(); set++) {
      int[] faces = sideSets.get(set - 1).faces().toArray();
      String over = file.dimension("num_side_ss" + set, faces.length);
      file.integers("elem_ss" + set, Map.of(), i -> numbers[Faces.element(faces[i])], over);
      file.integers(
          "side_ss" + set,
          Map.of(),
          i ->
              ExodusTypes.side(
                  Faces.local(faces[i]),
                  mesh.type(Faces.element(faces[i])).dimension() == mesh.dimension() - 1),
          over);
    }
    declareLabels(
        "ns",
        "num_node_sets",
        nodeSets.stream().map(Boundary::label).toList(),
        Collections.nCopies(nodeSets.size(), "nodes"));
    for (int set = 1; set <= nodeSets.size(); set++) {
      int[] nodes =
          nodeSets
              .get(set - 1)
              .faces()
              .flatMap(face -> Arrays.stream(mesh.faceNodes(face)))
              .sorted()
              .distinct()
              .toArray();
      file.integers(
          "node_ns" + set,
          Map.of(),
          i -> nodes[i] + 1,
          file.dimension("num_nod_ns" + set, nodes.length));
    }
  }

  /** A name that is not unique gets its suffix. */
  private void declareLabels(
      String kind, String dimension, List<Label> labels, List<String> suffixes) {
    if (!labels.isEmpty()) {
      int[] ids = Label.distinctNumbers(labels);
      file.dimension(dimension, labels.size());
      file.integers(kind + "_status", Map.of(), i -> 1, dimension);
      file.integers(kind + "_prop1", Map.of("name", "ID"), i -> ids[i], dimension);
      ExodusNames.Written written = uniqueNames.assign(kind, labels, ids, suffixes);
      file.names(kind + "_names", written.attributes(), written.names(), dimension, width);
    }
  }
}
