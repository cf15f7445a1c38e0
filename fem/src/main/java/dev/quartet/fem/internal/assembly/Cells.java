package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * An immutable set of elements, faces or nodes of a mesh, on which a form is evaluated. Each node
 * is given with one of its elements.
 */
public final class Cells {
  /** What the cells are. */
  public enum Kind {
    ELEMENTS,
    FACES,
    NODES
  }

  final Kind kind;
  final int[] elements;

  /** The face or node within each element; empty for whole elements. */
  private final int[] locals;

  private Cells(Kind kind, int[] elements, int[] locals) {
    this.kind = kind;
    this.elements = elements;
    this.locals = locals;
  }

  public static Cells elements(IntStream elements) {
    return new Cells(Kind.ELEMENTS, elements.toArray(), new int[0]);
  }

  public static Cells faces(IntStream faces) {
    int[] all = faces.toArray();
    return new Cells(
        Kind.FACES,
        Arrays.stream(all).map(Faces::element).toArray(),
        Arrays.stream(all).map(Faces::local).toArray());
  }

  static Cells nodes(IntList elements, IntList locals) {
    return new Cells(Kind.NODES, elements.toArray(), locals.toArray());
  }

  public Kind kind() {
    return kind;
  }

  public int size() {
    return elements.length;
  }

  /** Each node of the cells' elements, once. */
  public Cells nodes(Mesh mesh) {
    BitSet seen = new BitSet();
    IntList owners = new IntList();
    IntList places = new IntList();
    for (int element : elements) {
      for (int local = 0; local < mesh.type(element).nodeCount(); local++) {
        if (!seen.get(mesh.elements().node(element, local))) {
          seen.set(mesh.elements().node(element, local));
          owners.add(element);
          places.add(local);
        }
      }
    }
    return nodes(owners, places);
  }

  /** The element of each cell. */
  public IntStream elements() {
    return Arrays.stream(elements);
  }

  /** The cells, if they are faces. */
  public IntStream faces() {
    return IntStream.range(0, size()).map(i -> Faces.of(elements[i], locals[i]));
  }

  /** The cells whose element passes a test. */
  public Cells where(IntPredicate element) {
    if (Arrays.stream(elements).allMatch(element)) {
      return this;
    }
    int[] kept = IntStream.range(0, size()).filter(i -> element.test(elements[i])).toArray();
    return new Cells(
        kind,
        Arrays.stream(kept).map(i -> elements[i]).toArray(),
        kind == Kind.ELEMENTS ? locals : Arrays.stream(kept).map(i -> locals[i]).toArray());
  }

  /** The regions of the cells' elements. */
  public IntStream regions(Mesh mesh) {
    BitSet regions = new BitSet();
    int last = -1;
    for (int i = 0; i < elements.length && (last < 0 || mesh.regions().size() > 1); i++) {
      if (mesh.region(elements[i]) != last) {
        last = mesh.region(elements[i]);
        regions.set(last);
      }
    }
    return regions.stream();
  }

  int local(int index) {
    return kind == Kind.ELEMENTS ? -1 : locals[index];
  }
}
