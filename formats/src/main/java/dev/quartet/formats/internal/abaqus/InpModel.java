package dev.quartet.formats.internal.abaqus;

import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.formats.internal.abaqus.InpSets.Members;
import dev.quartet.formats.internal.mesh.ElementList;
import dev.quartet.formats.internal.mesh.NumberedMesh;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an input file defines, and which of its sets become regions and boundaries. */
final class InpModel {
  /** A surface of faces, of nodes or of both. */
  record Surface(Scope.Reference name, IntList faces, BitSet nodes) {}

  final NumberedMesh mesh = new NumberedMesh();
  final List<InpType> types = new ArrayList<>();
  final List<Problem> warnings = new ArrayList<>();

  /** The keys of the elements that have no extent. */
  final Set<Integer> discrete = new HashSet<>();

  final InpSets nodeSets = new InpSets("node", mesh.nodeNumbers(), key -> false, warnings);
  final InpSets elementSets =
      new InpSets("element", mesh.elementNumbers(), discrete::contains, warnings);
  private final Map<String, Surface> surfaces = new LinkedHashMap<>();
  private double[] sections = {};

  Surface surface(Scope.Reference name) {
    return surfaces.computeIfAbsent(
        name.setKey(), key -> new Surface(name, new IntList(), new BitSet()));
  }

  /** The thickness of a shell, or the area of a truss. */
  void setSection(int element, double value) {
    if (sections.length == 0) {
      sections = new double[types.size()];
    }
    sections[element] = value;
  }

  BitSet nodesOf(BitSet elements) {
    BitSet nodes = new BitSet();
    elements.stream().flatMap(at -> Arrays.stream(mesh.elements().nodes(at))).forEach(nodes::set);
    return nodes;
  }

  RawMesh toRawMesh(Place file, String instance) {
    Set<String> assemblyNames =
        Stream.concat(
                Stream.concat(nodeSets.all().stream(), elementSets.all().stream())
                    .map(set -> set.name),
                surfaces.values().stream().map(Surface::name))
            .filter(name -> name.scope().assembly())
            .map(Scope.Reference::setKey)
            .collect(Collectors.toSet());
    Names names = new Names(instance, assemblyNames);
    List<Members> regions =
        elementSets.all().stream()
            .filter(this::isGroup)
            .sorted(
                Comparator.comparing((Members set) -> !set.hasSection)
                    .thenComparing(set -> !set.listed))
            .toList();
    regions.forEach(set -> mesh.elements().addGroup(names.label(set.name), set.indices.stream()));
    ElementList.Sorted sorted = mesh.elements().sort(at -> ElementList.UNGROUPED, RawMesh.Role.SET);
    int[] positions = new int[types.size()];
    for (int position = 0; position < positions.length; position++) {
      positions[sorted.order().get(position)] = position;
    }
    List<RawMesh.Group> sideSets = new ArrayList<>();
    List<RawMesh.Group> nodes = new ArrayList<>();
    Set<String> taken =
        regions.stream()
            .map(set -> set.name.setKey())
            .collect(Collectors.toCollection(HashSet::new));
    for (Surface surface : surfaces.values()) {
      taken.add(surface.name.setKey());
      if (surface.faces.size() > 0) {
        sideSets.add(
            group(
                names.label(surface.name),
                Arrays.stream(surface.faces.toArray())
                    .map(face -> Faces.of(positions[Faces.element(face)], Faces.local(face)))
                    .toArray()));
      } else {
        nodes.add(group(names.label(surface.name), surface.nodes.stream().toArray()));
      }
    }
    for (Members set : nodeSets.all()) {
      String prefix = taken.contains(set.name.setKey()) ? "nodeset_" : "";
      nodes.add(
          group(
              Label.named(prefix + names.label(set.name).name()), set.indices.stream().toArray()));
    }
    return new RawMesh(
        file,
        "Abaqus or CalculiX input",
        3,
        Doubles.adopt(mesh.coordinates()),
        sorted.blocks(),
        sideSets,
        nodes,
        mesh.details(sorted, sections),
        warnings);
  }

  /** A name of the part that the assembly has too is written INSTANCE.NAME. */
  private record Names(String instance, Set<String> ofAssembly) {
    Label label(Scope.Reference name) {
      boolean hidden =
          !name.scope().assembly()
              && ofAssembly.contains(
                  new Scope.Reference(new Scope(true, instance), name.text()).setKey());
      return Label.named(hidden ? instance + "." + name.text() : name.text());
    }
  }

  /**
   * Preprocessors make element sets to define surfaces, and give a node set on a face the elements
   * behind it under the same name. Neither is meant as a region.
   */
  private boolean isGroup(Members set) {
    if (set.hasSection || !set.listed) {
      return true;
    }
    return !set.internal
        && nodeSets
            .find(set.name)
            .filter(namesake -> namesake.indices.cardinality() < nodesOf(set.indices).cardinality())
            .isEmpty();
  }

  private static RawMesh.Group group(Label label, int[] members) {
    IntList list = new IntList();
    list.addAll(members);
    return new RawMesh.Group(label, list, Doubles.adopt());
  }
}
