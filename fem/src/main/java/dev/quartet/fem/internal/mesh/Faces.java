package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;

/** Encodes a face as one int, from its element and its local number in that element. */
public final class Faces {
  /** The most elements that a mesh can have. */
  public static final int ELEMENT_LIMIT = 1 << 25;

  /** Only this many of an element's first nodes can be encoded as single-node faces. */
  public static final int NODE_LIMIT = 64 - ElementType.FIRST_NODE;

  private Faces() {}

  public static int of(int element, int local) {
    return element << 6 | local;
  }

  public static int element(int face) {
    return face >>> 6;
  }

  public static int local(int face) {
    return face & 63;
  }

  /** Whether it is a single node, as a node set has. */
  public static boolean isNode(int face) {
    return local(face) >= ElementType.FIRST_NODE;
  }

  /** Whether it is the front or back of a shell, or of a bar in the plane. */
  public static boolean isFrontOrBack(int face) {
    return local(face) == ElementType.FRONT || local(face) == ElementType.BACK;
  }
}
