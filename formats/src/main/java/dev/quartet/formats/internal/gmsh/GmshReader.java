package dev.quartet.formats.internal.gmsh;

import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.formats.internal.mesh.NumberIndex;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a Gmsh file. Without physical groups, each geometric entity is a group with its number. */
public final class GmshReader {
  /** A geometric entity, or a physical group. */
  private record Tag(int dimension, int number) {}

  /** Version 2.0 gives a name no dimension. */
  private static final Pattern NAME =
      Pattern.compile("(?:([0-3])\\s+)?-?(\\d{1,10})\\s+\"?(.*?)\"?", Pattern.DOTALL);

  private static final int ANY_DIMENSION = -1;

  private final GmshInput input;
  private final Map<Tag, String> names = new HashMap<>();
  private final Map<Tag, List<Integer>> groupsOfEntity = new HashMap<>();
  private final Map<Origin, IntList> elements = new LinkedHashMap<>();
  private final Map<GmshType, int[]> places = new HashMap<>();
  private final Map<Tag, List<Integer>> partitionsOfEntity = new HashMap<>();
  private long partitionCount;
  private boolean version2;
  private String format = "";
  private double[] coordinates = {};
  private NumberIndex nodes;

  private GmshReader(GmshInput input) {
    this.input = input;
    nodes = index(new long[0]);
  }

  public static RawMesh read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      GmshReader reader = new GmshReader(new GmshInput(file, in, Files.size(file)));
      reader.readSections();
      reader.requireGroups(Place.of(file.toString(), 0));
      return new RawMesh(
          Place.of(file.toString(), 0),
          reader.format,
          3,
          Doubles.adopt(reader.coordinates),
          reader.blocks(),
          List.of(),
          List.of(),
          MeshMetadata.NONE,
          reader.warnings(Place.of(file.toString(), 0)));
    }
  }

  private void readSections() throws IOException {
    // A byte-order mark may come before the first word.
    if (!input.word().endsWith("$MeshFormat")) {
      throw input.fault("it does not begin with $MeshFormat");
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
        case "$Nodes" -> readNodes(false);
        case "$ParametricNodes" -> readNodes(true);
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
    int count = input.count(input.textInteger(), 1, "names");
    for (int i = 0; i < count; i++) {
      String first = input.word();
      Place place = input.place();
      Matcher name = NAME.matcher(first + " " + input.restOfLine());
      if (!name.matches()) {
        throw input.fault(place, "expected a physical group's dimension, number and name");
      }
      int dimension = name.group(1) == null ? ANY_DIMENSION : Integer.parseInt(name.group(1));
      if (!name.group(3).isEmpty()) {
        names.put(new Tag(dimension, (int) Long.parseLong(name.group(2))), name.group(3));
      }
    }
  }

  private void readEntities(boolean partitioned) throws IOException {
    if (partitioned) {
      partitionCount = input.size();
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
          List<Integer> partitions = new ArrayList<>();
          for (int k = input.count(input.size(), 1, "partitions"); k > 0; k--) {
            partitions.add(input.integer());
          }
          partitionsOfEntity.put(entity, partitions);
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

  private void readNodes(boolean parametric) throws IOException {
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
        if (parametric) {
          skipParameters();
        }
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
    nodes = index(tags);
  }

  private NumberIndex index(long[] tags) {
    return new NumberIndex(tags, node -> input.fault("two nodes have the number " + tags[node]));
  }

  /** In version 2: the node's entity, and its place on that if it is a curve or a surface. */
  private void skipParameters() throws IOException {
    int dimension = input.integer();
    input.integer();
    for (int k = dimension == 1 || dimension == 2 ? dimension : 0; k > 0; k--) {
      input.real();
    }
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
      IntList target =
          elements.computeIfAbsent(new Origin(type, entity, List.of()), key -> new IntList());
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
    ElementCopies copies = new ElementCopies();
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
        copies.add(type, entity, group, readElement(type));
      }
    }
    copies.forEachElement(
        (origin, element) ->
            elements.computeIfAbsent(origin, key -> new IntList()).addAll(element));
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

  /** With Mesh.SaveAll, version 2 names the groups and puts no element in any. */
  private void requireGroups(Place place) {
    if (version2
        && !names.isEmpty()
        && !elements.isEmpty()
        && elements.keySet().stream().allMatch(origin -> origin.groups().isEmpty())) {
      throw place.error(
          "the file names physical groups, but no element is in one, as when Gmsh writes version 2"
              + " with -save_all or Mesh.SaveAll = 1; export it without that, or in version 4.1");
    }
  }

  private List<Problem> warnings(Place place) {
    int top = elements.keySet().stream().mapToInt(Origin::dimension).max().orElse(0);
    Set<Integer> partitions = new HashSet<>();
    elements.keySet().stream()
        .filter(origin -> origin.dimension() == top)
        .map(origin -> partitionsOfEntity.getOrDefault(new Tag(top, origin.entity()), List.of()))
        .forEach(partitions::addAll);
    return partitions.size() == 1 && partitionCount > 1
        ? List.of(
            RawMesh.pieceWarning(
                place,
                "1 of " + partitionCount + " partitions",
                "export the whole, without Mesh.PartitionSplitMeshFiles"))
        : List.of();
  }

  private String nameOf(Tag group) {
    return names.getOrDefault(
        group,
        names.getOrDefault(new Tag(ANY_DIMENSION, group.number), String.valueOf(group.number)));
  }

  private List<RawMesh.Block> blocks() {
    Set<Tag> physical =
        elements.keySet().stream().flatMap(this::groups).collect(Collectors.toSet());
    Set<Integer> groupedDimensions =
        physical.stream().map(Tag::dimension).collect(Collectors.toSet());
    List<RawMesh.Block> blocks = new ArrayList<>();
    elements.forEach(
        (origin, list) -> {
          GmshType type = origin.type();
          int dimension = type.shape().dimension();
          List<Label> labels =
              groups(origin).map(group -> new Label(nameOf(group), group.number)).toList();
          // If there are physical groups, an entity's number could be confused with a group's.
          Label own =
              groupedDimensions.contains(dimension)
                  ? Label.named("ungrouped")
                  : new Label(String.valueOf(origin.entity()), origin.entity());
          blocks.add(
              new RawMesh.Block(
                  labels.isEmpty() ? List.of(own) : labels,
                  type.name(),
                  type.ours(),
                  dimension,
                  list.size() / type.nodeCount(),
                  list,
                  labels.isEmpty() ? RawMesh.Role.INCIDENTAL : RawMesh.Role.NAMED));
        });
    return blocks;
  }

  private Stream<Tag> groups(Origin origin) {
    int dimension = origin.type().shape().dimension();
    return Stream.concat(
            origin.groups().stream(),
            groupsOfEntity.getOrDefault(new Tag(dimension, origin.entity()), List.of()).stream())
        .filter(group -> group != 0)
        .distinct()
        .map(group -> new Tag(dimension, group));
  }
}
