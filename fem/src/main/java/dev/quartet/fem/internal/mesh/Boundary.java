package dev.quartet.fem.internal.mesh;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A named set of faces. A face between two elements is listed from both sides. Immutable. */
public final class Boundary {
  private final Label label;
  private final int[] faces;

  public Boundary(Label label, IntStream faces) {
    this.label = label;
    this.faces = faces.sorted().distinct().toArray();
  }

  public Label label() {
    return label;
  }

  public IntStream faces() {
    return Arrays.stream(faces);
  }

  public boolean has(int face) {
    return Arrays.binarySearch(faces, face) >= 0;
  }

  public boolean isEmpty() {
    return faces.length == 0;
  }

  /** The same boundary after renumbering; a face that becomes negative is dropped. */
  Boundary mapFaces(IntUnaryOperator renumber) {
    return new Boundary(label, faces().map(renumber).filter(face -> face >= 0));
  }
}
