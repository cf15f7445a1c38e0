package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.stream.IntStream;

/** Which elements meet at a node, and which face lies against which. */
public final class Topology {
  private final Mesh mesh;
  private final Sparsity elementsAt;

  Topology(Mesh mesh) {
    this.mesh = mesh;
    elementsAt =
        Sparsity.transposeOf(mesh.elementCount(), mesh.nodeCount(), mesh.elements()::forEachNode);
  }

  /** For each node, its elements. */
  public Sparsity elementsAt() {
    return elementsAt;
  }

  /** The same face seen from the element on its other side, or -1. */
  public int opposite(int face) {
    int element = Faces.element(face);
    Shape shape = mesh.type(element).shape();
    int[] corners = new int[Integer.bitCount(shape.cornerMask(Faces.local(face)))];
    for (int mask = shape.cornerMask(Faces.local(face)), i = 0; mask != 0; mask &= mask - 1) {
      corners[i++] = mesh.elements().node(element, Integer.numberOfTrailingZeros(mask));
    }
    // Both lists of elements are sorted, so those at two of the corners are found in one pass.
    int last = corners[corners.length - 1];
    for (int at = elementsAt.start(corners[0]), also = elementsAt.start(last);
        at < elementsAt.end(corners[0]);
        at++) {
      int other = elementsAt.column(at);
      while (also + 1 < elementsAt.end(last) && elementsAt.column(also) < other) {
        also++;
      }
      int found =
          other == element || other != elementsAt.column(also)
              ? -1
              : faceOf(other, corners, shape.dimension() - 1);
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
