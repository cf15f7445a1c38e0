package dev.quartet.fem.internal.mesh;

import java.util.Arrays;
import dev.quartet.fem.internal.element.ElementType;
import java.util.stream.IntStream;
import dev.quartet.numerics.internal.sparse.Sparsity;
/** Which elements meet at a node, and which face lies against which. */
public final class Topology {
  private final Mesh mesh;
  private final Sparsity elementsAt;

  Topology(Mesh mesh) {
    this.mesh = mesh;
    elementsAt = Sparsity.transposeOf(mesh.elementCount(), mesh.nodeCount(), mesh.elements()::forEachNode);
  }

  /** For each node, its elements. */
  public Sparsity elementsAt() {
    return elementsAt;
  }

  /** The same face seen from the element on its other side, or -1. */
  public int opposite(int face) {
    int element = Faces.element(face);
    ElementType type = mesh.type(element).faceType(Faces.local(face));
    int[] corners = Arrays.copyOf(mesh.faceNodes(face), type.shape().cornerCount());
    for (int at = elementsAt.start(corners[0]); at < elementsAt.end(corners[0]); at++) {
      int other = elementsAt.column(at);
      int found = other == element ? -1 : faceOf(other, corners, type.dimension());
      if (found >= 0) {
        return found;
      }
    }
    return -1;
  }

  /** The faces of some dimension with these corners, in any order. */
  public int[] facesWith(int[] corners, int dimension) {
    return IntStream.range(elementsAt.start(corners[0]), elementsAt.end(corners[0]))
        .map(at -> faceOf(elementsAt.column(at), corners, dimension))
        .filter(face -> face >= 0)
        .toArray();
  }

  private int faceOf(int element, int[] corners, int dimension) {
    ElementType type = mesh.type(element);
    if (type.dimension() != dimension + 1) {
      return -1;
    }
    int matched = 0;
    for (int corner : corners) {
      int before = matched;
      for (int local = 0; local < type.shape().cornerCount(); local++) {
        matched |= mesh.elements().node(element, local) == corner ? 1 << local : 0;
      }
      if (matched == before) {
        return -1;
      }
    }
    for (int face = 0; face < type.shape().faceCount(); face++) {
      if (type.shape().cornerMask(face) == matched) {
        return Faces.of(element, face);
      }
    }
    return -1;
  }
}
