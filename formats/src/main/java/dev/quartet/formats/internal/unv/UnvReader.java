package dev.quartet.formats.internal.unv;

import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.formats.internal.mesh.ElementList;
import dev.quartet.formats.internal.mesh.FileElement;
import dev.quartet.formats.internal.mesh.NumberedMesh;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the nodes, elements and groups of an I-DEAS universal file. */
public final class UnvReader {
  /** The kinds of a group's members. */
  private static final int NODE = 7;

  private static final int ELEMENT = 8;

  private record Group(Label label, Place place, IntList nodes, IntList elements) {}

  private final UnvRecords records;
  private final NumberedMesh mesh = new NumberedMesh();
  private final IntList properties = new IntList();
  private final List<Group> groups = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();

  /** The coordinate systems that are not the global one, and the first node in each system. */
  private final Set<Integer> localSystems = new HashSet<>();

  private final Map<Integer, Place> systemsUsed = new LinkedHashMap<>();

  private UnvReader(UnvRecords records) {
    this.records = records;
  }

  public static RawMesh read(Path file) throws IOException {
    try (TextLines lines = new TextLines(file)) {
      UnvReader reader = new UnvReader(new UnvRecords(lines));
      reader.readDatasets();
      return reader.build(Place.of(file.toString(), 0));
    }
  }

  private void readDatasets() throws IOException {
    for (int dataset = records.nextDataset(); dataset != 0; dataset = records.nextDataset()) {
      switch (dataset) {
        case 164 -> readUnits();
        case 2420 -> readCoordinateSystems();
        case 781, 2411 -> readNodes();
        case 2412 -> readElements();
        case 2417, 2429, 2430, 2432 -> readGroups(2);
        case 2435, 2452, 2467, 2477 -> readGroups(4);
        case 15, 18, 71, 752, 780 ->
            throw unsupported(
                "the old dataset " + dataset, "export the datasets 2411, 2412 and 2467 or 2477");
        default -> records.skipDataset();
      }
    }
  }

  private void readUnits() throws IOException {
    records.text();
    String word = records.words(1).get(0);
    double perMetre = records.line().real(word);
    if (perMetre != 1 && perMetre > 0) {
      warnings.add(
          new Problem(
              records.line().place(),
              "the file's unit of length is "
                  + Numbers.brief(1 / perMetre)
                  + " m, and coordinates are taken as they are; for metres, give the mesh that"
                  + " scale"));
    }
    records.skipDataset();
  }

  private void readCoordinateSystems() throws IOException {
    records.text();
    records.text();
    while (records.hasMore()) {
      int[] system = records.record(3);
      records.text();
      boolean global = system[1] == 0;
      // Three axes, and then the origin.
      for (int row = 0; row < 4; row++) {
        double[] values = records.reals();
        for (int axis = 0; axis < 3; axis++) {
          global &= values[axis] == (axis == row ? 1 : 0);
        }
      }
      if (!global) {
        localSystems.add(system[0]);
      }
    }
  }

  private void readNodes() throws IOException {
    while (records.hasMore()) {
      int[] node = records.record(4);
      Place place = records.line().place();
      systemsUsed.putIfAbsent(node[1], place);
      double[] point = records.reals();
      mesh.addNode(node[0], place, point[0], point[1], point[2]);
    }
  }

  private void readElements() throws IOException {
    while (records.hasMore()) {
      int[] element = records.record(6);
      Place place = records.line().place();
      int descriptor = element[1];
      FileElement kind =
          UnvTypes.find(descriptor, element[5])
              .orElseThrow(
                  () ->
                      unsupported(
                          "the element type " + descriptor + " with " + element[5] + " nodes",
                          "export linear or parabolic elements without face nodes, or use Gmsh's"
                              + " format"));
      if (UnvTypes.isBeam(descriptor)) {
        records.record(3);
      }
      mesh.addElement(element[0], place, kind, records.wholes(kind.nodeCount()));
      properties.add(element[2]);
    }
  }

  private void readGroups(int numbersPerMember) throws IOException {
    while (records.hasMore()) {
      List<String> head = records.words(6);
      TextLines.Line line = records.line();
      int number = line.whole(head.get(0));
      int count = line.whole(head.get(head.size() - 1));
      String name = records.text();
      Group group =
          new Group(
              name.isEmpty() ? ElementList.numbered(number) : new Label(name, number),
              line.place(),
              new IntList(),
              new IntList());
      int[] members = records.wholes((long) count * numbersPerMember);
      for (int at = 0; at < members.length; at += numbersPerMember) {
        if (members[at] == NODE || members[at] == ELEMENT) {
          (members[at] == NODE ? group.nodes : group.elements).add(members[at + 1]);
        }
      }
      groups.add(group);
    }
  }

  private RawMesh build(Place file) {
    systemsUsed.forEach(
        (system, place) -> {
          if (localSystems.contains(system)) {
            throw place.error(
                "nodes in the local coordinate system "
                    + system
                    + " are not supported; export them in the global Cartesian system");
          }
        });
    mesh.link();
    ElementList elements = mesh.elements();
    List<RawMesh.Group> nodeSets = new ArrayList<>();
    for (Group group : groups) {
      int[] members = indices(group.elements, mesh.elementNumbers(), "element", group);
      int[] nodes = indices(group.nodes, mesh.nodeNumbers(), "node", group);
      elements.addGroup(group.label, Arrays.stream(members));
      // Gmsh repeats the nodes of a group's elements.
      BitSet covered = new BitSet();
      Arrays.stream(members).flatMap(at -> Arrays.stream(elements.nodes(at))).forEach(covered::set);
      if (!Arrays.stream(nodes).allMatch(covered::get)) {
        IntList set = new IntList();
        set.addAll(nodes);
        nodeSets.add(new RawMesh.Group(group.label, set, Doubles.adopt()));
      }
    }
    ElementList.Sorted sorted =
        elements.sort(
            at ->
                groups.isEmpty() ? ElementList.numbered(properties.get(at)) : ElementList.UNGROUPED,
            RawMesh.Role.INCIDENTAL);
    return new RawMesh(
        file,
        "I-DEAS universal",
        3,
        Doubles.adopt(mesh.coordinates()),
        sorted.blocks(),
        List.of(),
        nodeSets,
        mesh.details(sorted, new double[0]),
        warnings);
  }

  private static int[] indices(
      IntList numbers, NumberedMesh.Numbering numbering, String thing, Group group) {
    int[] indices = Arrays.stream(numbers.toArray()).map(numbering::find).toArray();
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] < 0) {
        throw TextLines.damaged(
            group.place,
            "the group "
                + group.label
                + " has "
                + thing
                + " "
                + numbers.get(i)
                + ", which is not defined");
      }
    }
    return indices;
  }

  private BadInput unsupported(String what, String remedy) {
    return records.line().place().error(what + " is not supported; " + remedy);
  }
}
