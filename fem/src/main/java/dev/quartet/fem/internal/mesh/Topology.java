package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The adjacency of a mesh: the elements at each node, and the neighbour across each face. */
public final class Topology {
  private final Mesh mesh;
  private final Sparsity elementsAt;

  Topology(Mesh mesh) {
    this.mesh = mesh;
    elementsAt = mesh.elements().atEachNode(mesh.nodeCount());
  }

  /** For each node, its elements. */
  public Sparsity elementsAt() {
    return elementsAt;
  }

  /** The same face seen from the element on its other side, or -1. */
  public int opposite(int face) {
    int element = Faces.element(face);
    if (Faces.local(face) >= ElementType.FRONT) {
      return -1;
    }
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

  /**
   * The faces of an element, including the front and back if it has one dimension fewer than its
   * mesh.
   */
  public IntStream facesOf(int element) {
    ElementType type = mesh.type(element);
    IntStream broad =
        type.dimension() == mesh.dimension() - 1
            ? IntStream.of(ElementType.FRONT, ElementType.BACK)
            : IntStream.empty();
    return IntStream.concat(IntStream.range(0, type.shape().faceCount()), broad)
        .map(local -> Faces.of(element, local));
  }

  /** The faces that are outer or between regions; the latter from both sides. */
  public int[] interfaces() {
    IntStream candidates =
        mesh.regions().size() == 1
            ? SurfaceElements.candidates(Domain.whole(mesh)).stream()
            : IntStream.range(0, mesh.elementCount());
    return candidates.flatMap(this::facesOf).filter(this::isInterface).toArray();
  }

  public boolean isInterface(int face) {
    int opposite = opposite(face);
    return opposite < 0 || mesh.region(Faces.element(opposite)) != mesh.region(Faces.element(face));
  }

  /** Whether a face of a bar or a shell lies in or on one of some elements of more dimensions. */
  public boolean isEmbedded(int face, IntPredicate counted) {
    int dimension = mesh.type(Faces.element(face)).dimension();
    if (dimension == mesh.dimension()) {
      return false;
    }
    int[] nodes = mesh.faceNodes(face);
    return IntStream.range(elementsAt.start(nodes[0]), elementsAt.end(nodes[0]))
        .map(elementsAt::column)
        .anyMatch(
            other ->
                mesh.type(other).dimension() > dimension
                    && counted.test(other)
                    && Arrays.stream(nodes).allMatch(node -> elementsAt.find(node, other) >= 0));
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
