package dev.quartet.fem.internal.space;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Numbers the functions of a space that belong to elements and faces, and not to nodes. */
final class LocalFunctions {
  private final Mesh mesh;
  private final Function<ElementType, Basis> bases;
  private final int[] starts;
  private final int[] indices;

  /** A node of every element that has the function. */
  final IntList nodes = new IntList();

  /**
   * If an element has several {@code onFaces}, the first are those of its faces, which its
   * neighbours share.
   */
  LocalFunctions(Domain domain, Function<ElementType, Basis> bases, boolean onFaces) {
    this.bases = bases;
    mesh = domain.mesh();
    starts = new int[mesh.elementCount() + 1];
    for (int element = 0; element < mesh.elementCount(); element++) {
      starts[element + 1] =
          starts[element] + (domain.contains(element) ? basis(mesh.type(element)).size() : 0);
    }
    indices = new int[starts[mesh.elementCount()]];
    for (int element = 0; element < mesh.elementCount(); element++) {
      for (int local = 0; local < count(element); local++) {
        boolean ofFace = onFaces && local + 1 < count(element);
        int other = ofFace ? mesh.topology().opposite(Faces.of(element, local)) : -1;
        if (other >= 0 && Faces.element(other) < element && count(Faces.element(other)) > 1) {
          indices[starts[element] + local] = index(Faces.element(other), Faces.local(other));
        } else {
          indices[starts[element] + local] = nodes.size();
          nodes.add(
              ofFace
                  ? mesh.faceNodes(Faces.of(element, local))[0]
                  : mesh.elements().node(element, 0));
        }
      }
    }
  }

  Basis basis(ElementType type) {
    return bases.apply(type);
  }

  int index(int element, int local) {
    return indices[starts[element] + local];
  }

  boolean has(int element, int index) {
    return IntStream.range(starts[element], starts[element + 1])
        .anyMatch(at -> indices[at] == index);
  }

  private int count(int element) {
    return starts[element + 1] - starts[element];
  }
}
