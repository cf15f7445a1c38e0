package dev.quartet.fem.internal.mesh;

/** A face is one int: its element and its place on that element. */
public final class Faces {
  /** The most elements that a mesh can have. */
  public static final int ELEMENT_LIMIT = 1 << 28;

  private Faces() {}

  public static int of(int element, int local) {
    return element << 3 | local;
  }

  public static int element(int face) {
    return face >>> 3;
  }

  public static int local(int face) {
    return face & 7;
  }
}
