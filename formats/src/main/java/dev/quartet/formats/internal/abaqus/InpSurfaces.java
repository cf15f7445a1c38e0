package dev.quartet.formats.internal.abaqus;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.formats.internal.mesh.ElementList;
import dev.quartet.formats.internal.mesh.TextLines.Line;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the faces that the data lines of *SURFACE name. */
final class InpSurfaces {
  private final ElementList elements;
  private final List<InpType> types;

  /** How many solid or planar elements have each face, by its sorted corners. */
  private final Map<List<Integer>, Integer> uses = new HashMap<>();

  InpSurfaces(ElementList elements, List<InpType> types) {
    this.elements = elements;
    this.types = types;
  }

  /** Without a label: the free faces of solids, and both sides of shells. */
  void addFaces(BitSet members, String label, Line line, IntList faces) {
    for (int element = members.nextSetBit(0);
        element >= 0;
        element = members.nextSetBit(element + 1)) {
      InpType type = types.get(element);
      int local = type.face(label);
      if (local >= 0) {
        faces.add(Faces.of(element, local));
      } else if (!label.isEmpty()) {
        throw line.place()
            .error(
                "the face "
                    + Spelling.quote(label)
                    + " of a "
                    + type.name()
                    + " is not supported; name S1 to S6 of a solid, SPOS, SNEG or E1 to E4 of a"
                    + " shell, or END1 or END2 of a bar");
      } else if (isContinuum(element)) {
        addFreeFaces(element, faces);
      } else {
        faces.add(Faces.of(element, ElementType.FRONT));
        faces.add(Faces.of(element, ElementType.BACK));
      }
    }
  }

  private void addFreeFaces(int element, IntList faces) {
    if (uses.isEmpty()) {
      IntStream.range(0, elements.count())
          .filter(this::isContinuum)
          .forEach(
              other ->
                  locals(other)
                      .forEach(local -> uses.merge(corners(other, local), 1, Integer::sum)));
    }
    locals(element)
        .filter(local -> uses.getOrDefault(corners(element, local), 0) == 1)
        .forEach(local -> faces.add(Faces.of(element, local)));
  }

  private boolean isContinuum(int element) {
    InpType.Family family = types.get(element).family();
    return family == InpType.Family.SOLID || family == InpType.Family.PLANAR;
  }

  private IntStream locals(int element) {
    return IntStream.range(0, elements.type(element).shape().faceCount());
  }

  private List<Integer> corners(int element, int local) {
    int[] nodes = elements.nodes(element);
    return elements.type(element).linear().faceNodes(local).stream()
        .map(corner -> nodes[corner])
        .sorted()
        .toList();
  }
}
