package dev.quartet.formats.internal.gmsh;

import dev.quartet.fem.internal.mesh.Details;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.IntList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a Gmsh file. Without physical groups, each geometric entity is a group with its number. */
public final class GmshReader {
  /** A geometric entity, or a physical group. */
  private record Tag(int dimension, int number) {}

  /** Elements of one type on one entity, in one physical group if the file says so with each. */
  private record Origin(GmshType type, int entity, int group) {}

  private final GmshInput input;
  private final Map<Tag, String> names = new HashMap<>();
  private final Map<Tag, List<Integer>> groupsOfEntity = new HashMap<>();
  private final Map<Origin, IntList> elements = new LinkedHashMap<>();
  private final Map<GmshType, int[]> places = new HashMap<>();
  private boolean version2;
  private String format = "";
  private double[] coordinates = {};
  private NodeTags nodes;

  private GmshReader(GmshInput input) {
    this.input = input;
    nodes = new NodeTags(new long[0], input);
  }

  public static RawMesh read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      GmshReader reader = new GmshReader(new GmshInput(file, in, Files.size(file)));
      reader.readSections();
      return new RawMesh(
          Place.of(file.toString(), 0),
          reader.format,
          3,
          Doubles.adopt(reader.coordinates),
          reader.blocks(),
          List.of(),
          List.of(),
          Details.NONE);
    }
  }

  private void readSections() throws IOException {
    // A byte-order mark may come before the first word.
    if (!input.word().endsWith("$MeshFormat")) {
      throw input
          .place()
          .error(
              "this is neither an Exodus II file nor a Gmsh mesh; export one of those, Gmsh's in"
                  + " version 4.1 or 2.2");
    }
    readFormat();
    for (String section = input.word(); !section.isEmpty(); section = input.word()) {
      if (!section.startsWith("$")) {
        throw input.fault("expected a section such as $Nodes but found " + Spelling.quote(section));
      }
      String end = "$End" + section.substring(1);
      switch (section) {
        case "$PhysicalNames" -> readNames();
        case "$Entities" -> readEntities(false);
        case "$PartitionedEntities" -> readEntities(true);
        case "$Nodes" -> readNodes();
        case "$Elements" -> readElements();
        default -> {
          input.skipPast(end);
          continue;
        }
      }
      input.expect(end);
    }
  }

  private void readFormat() throws IOException {
    String version = input.word();
    version2 = version.startsWith("2");
    if (!version2 && !version.equals("4.1")) {
      throw input
          .place()
          .error(
              "Gmsh's format "
                  + Spelling.quote(version)
                  + " is not supported; export version 4.1 or 2.2");
    }
    boolean binary = input.textInteger() == 1;
    format = "Gmsh " + version + (binary ? ", binary" : ", text");
    int sizeBytes = input.integer();
    input.restOfLine();
    if (binary) {
      input.switchToBinary(sizeBytes);
    }
    input.expect("$EndMeshFormat");
  }

  private void readNames() throws IOException {
    for (int i = input.count(input.textInteger(), 1, "names"); i > 0; i--) {
      Tag group = new Tag((int) input.textInteger(), (int) input.textInteger());
      names.put(group, input.restOfLine().replaceAll("^\"|\"$", ""));
    }
  }

  private void readEntities(boolean partitioned) throws IOException {
    if (partitioned) {
      input.size();
      skipIntegers(2L * input.count(input.size(), 2, "ghost entities"));
    }
    long[] counts = {input.size(), input.size(), input.size(), input.size()};
    for (int dimension = 0; dimension < 4; dimension++) {
      for (int i = input.count(counts[dimension], 5, "entities"); i > 0; i--) {
        Tag entity = new Tag(dimension, input.integer());
        // An entity between partitions inherits the groups of a parent of higher dimension.
        boolean ownGroups = !partitioned || input.integer() == dimension;
        if (partitioned) {
          input.integer();
          skipIntegers(input.size());
        }
        for (int k = dimension == 0 ? 3 : 6; k > 0; k--) {
          input.real();
        }
        List<Integer> groups = new ArrayList<>();
        for (int k = input.count(input.size(), 1, "groups"); k > 0; k--) {
          groups.add(Math.abs(input.integer()));
        }
        groupsOfEntity.put(entity, ownGroups ? groups : List.of());
        skipIntegers(dimension == 0 ? 0 : input.size());
      }
    }
  }

  private void skipIntegers(long count) throws IOException {
    for (int i = input.count(count, 1, "numbers"); i > 0; i--) {
      input.integer();
    }
  }

  private void readNodes() throws IOException {
    if (coordinates.length > 0) {
      throw input.fault("it has two sections of nodes");
    }
    int blocks = version2 ? 0 : input.count(input.size(), 4, "blocks of nodes");
    long[] tags = new long[input.count(version2 ? input.textInteger() : input.size(), 4, "nodes")];
    coordinates = new double[3 * tags.length];
    int done = 0;
    if (version2) {
      for (; done < tags.length; done++) {
        tags[done] = input.integer();
        readPoint(done, 0);
      }
    } else {
      input.size();
      input.size();
    }
    for (int block = 0; block < blocks; block++) {
      int dimension = input.integer();
      input.integer();
      int parameters = input.integer() == 0 ? 0 : Math.min(dimension, 3);
      int count = input.count(input.size(), 4, "nodes");
      if (count > tags.length - done) {
        throw input.fault("it has more nodes than the " + tags.length + " that it announces");
      }
      for (int i = 0; i < count; i++) {
        tags[done + i] = input.size();
      }
      for (int i = 0; i < count; i++) {
        readPoint(done++, parameters);
      }
    }
    if (done < tags.length) {
      throw input.fault("it has " + done + " nodes and announces " + tags.length);
    }
    nodes = new NodeTags(tags, input);
  }

  private void readPoint(int node, int parameters) throws IOException {
    for (int axis = 0; axis < 3 + parameters; axis++) {
      double value = input.real();
      if (axis < 3) {
        if (!Double.isFinite(value)) {
          throw input.fault("a node has the coordinate " + value);
        }
        coordinates[3 * node + axis] = value;
      }
    }
  }

  private void readElements() throws IOException {
    if (version2) {
      readElementsOfVersion2();
      return;
    }
    int blocks = input.count(input.size(), 4, "blocks of elements");
    int left = input.count(input.size(), 2, "elements");
    input.size();
    input.size();
    for (int block = 0; block < blocks; block++) {
      input.integer();
      int entity = input.integer();
      GmshType type = GmshType.numbered(input.integer(), input);
      IntList target = elements.computeIfAbsent(new Origin(type, entity, 0), key -> new IntList());
      for (int i = input.count(input.size(), 1 + type.nodeCount(), "elements");
          i > 0;
          i--, left--) {
        input.size();
        target.addAll(readElement(type));
      }
    }
    if (left != 0) {
      throw input.fault("it does not have as many elements as it announces");
    }
  }

  private void readElementsOfVersion2() throws IOException {
    int[] previous = {};
    for (int left = input.count(input.textInteger(), 2, "elements"); left > 0; ) {
      // Text has number, type and tag count on each line; binary has type, count and tag count
      // ahead of a run.
      int first = input.integer();
      int second = input.integer();
      int tagCount = input.count(input.integer(), 1, "tags");
      GmshType type = GmshType.numbered(input.isBinary() ? first : second, input);
      int run = input.isBinary() ? input.count(second, 1 + type.nodeCount(), "elements") : 1;
      for (int i = 0; i < run; i++, left--) {
        skipIntegers(input.isBinary() ? 1 : 0);
        int group = tagCount > 0 ? Math.abs(input.integer()) : 0;
        int entity = tagCount > 1 ? input.integer() : 0;
        skipIntegers(Math.max(0, tagCount - 2));
        int[] element = readElement(type);
        // An element in several groups is written once for each, in a row.
        if (Arrays.equals(element, previous)) {
          List<Integer> further =
              groupsOfEntity.computeIfAbsent(
                  new Tag(type.shape().dimension(), entity), key -> new ArrayList<>());
          if (!further.contains(group)) {
            further.add(group);
          }
        } else {
          elements
              .computeIfAbsent(new Origin(type, entity, group), key -> new IntList())
              .addAll(element);
        }
        previous = element;
      }
    }
  }

  private int[] readElement(GmshType type) throws IOException {
    int[] theirs = new int[type.nodeCount()];
    for (int i = 0; i < theirs.length; i++) {
      long tag = version2 ? input.integer() : input.size();
      theirs[i] = nodes.find(tag);
      if (theirs[i] < 0) {
        throw input.fault("an element uses node " + tag + ", which it does not have");
      }
    }
    int[] order = places.computeIfAbsent(type, GmshType::places);
    int[] ours = new int[theirs.length];
    Arrays.setAll(ours, local -> theirs[order[local]]);
    return ours;
  }

  private List<RawMesh.Block> blocks() {
    Set<Tag> physical =
        elements.keySet().stream().flatMap(this::groups).collect(Collectors.toSet());
    Set<Integer> groupedDimensions =
        physical.stream().map(Tag::dimension).collect(Collectors.toSet());
    List<RawMesh.Block> blocks = new ArrayList<>();
    elements.forEach(
        (origin, list) -> {
          GmshType type = origin.type;
          int dimension = type.shape().dimension();
          List<Label> labels =
              groups(origin)
                  .map(
                      group ->
                          new Label(
                              names.getOrDefault(group, String.valueOf(group.number)),
                              group.number))
                  .toList();
          // Beside physical groups, an entity's number could be taken for one of theirs.
          Label own =
              groupedDimensions.contains(dimension)
                  ? Label.named("ungrouped")
                  : new Label(String.valueOf(origin.entity), origin.entity);
          blocks.add(
              new RawMesh.Block(
                  labels.isEmpty() ? List.of(own) : labels,
                  type.name(),
                  type.ours(),
                  dimension,
                  list.size() / type.nodeCount(),
                  list,
                  labels.isEmpty() ? RawMesh.Standing.INCIDENTAL : RawMesh.Standing.NAMED));
        });
    return blocks;
  }

  private Stream<Tag> groups(Origin origin) {
    int dimension = origin.type.shape().dimension();
    return Stream.concat(
            Stream.of(origin.group),
            groupsOfEntity.getOrDefault(new Tag(dimension, origin.entity), List.of()).stream())
        .filter(group -> group != 0)
        .distinct()
        .map(group -> new Tag(dimension, group));
  }
}
