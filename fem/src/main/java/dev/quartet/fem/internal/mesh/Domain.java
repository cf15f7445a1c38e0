package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable set of regions of a mesh, on which a subsystem is solved. */
public final class Domain {
  private final Mesh mesh;
  private final BitSet regions;
  private int @Nullable [] outerFaces;

  public Domain(Mesh mesh, IntPredicate covered) {
    this.mesh = mesh;
    regions = new BitSet();
    IntStream.range(0, mesh.regions().size()).filter(covered).forEach(regions::set);
  }

  public static Domain whole(Mesh mesh) {
    return new Domain(mesh, region -> true);
  }

  public Mesh mesh() {
    return mesh;
  }

  public IntStream regions() {
    return regions.stream();
  }

  public boolean covers(int region) {
    return regions.get(region);
  }

  public boolean contains(int element) {
    return regions.get(mesh.region(element));
  }

  public boolean hasNode(int node) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    return IntStream.range(elementsAt.start(node), elementsAt.end(node))
        .anyMatch(at -> contains(elementsAt.column(at)));
  }

  public IntStream elements() {
    IntStream all = IntStream.range(0, mesh.elementCount());
    return regions.cardinality() == mesh.regions().size() ? all : all.filter(this::contains);
  }

  /** Whether a face of one of the domain's elements has none of them on its other side. */
  public boolean isOuter(int face) {
    int opposite = mesh.topology().opposite(face);
    return opposite < 0 || !contains(Faces.element(opposite));
  }

  public synchronized IntStream outerFaces() {
    if (outerFaces == null) {
      IntList found = new IntList();
      SurfaceElements.candidates(this).stream()
          .filter(this::contains)
          .forEach(
              element -> {
                if (mesh.type(element).dimension() < mesh.dimension()) {
                  mesh.topology()
                      .facesOf(element)
                      .filter(
                          face ->
                              isOuter(face) && !mesh.topology().isEmbedded(face, this::contains))
                      .forEach(found::add);
                  return;
                }
                for (int local = 0; local < mesh.type(element).shape().faceCount(); local++) {
                  if (isOuter(Faces.of(element, local))) {
                    found.add(Faces.of(element, local));
                  }
                }
              });
      outerFaces = found.toArray();
    }
    return Arrays.stream(outerFaces);
  }

  /**
   * Selects the given faces that touch the domain. Each is returned once, as a face of an element
   * in the domain.
   */
  public IntStream touching(IntStream faces) {
    return faces
        .map(
            face -> {
              if (Faces.isNode(face)) {
                return seenFrom(mesh.faceNodes(face)[0], this::contains);
              }
              int opposite = mesh.topology().opposite(face);
              boolean beyond = opposite >= 0 && contains(Faces.element(opposite));
              if (!contains(Faces.element(face))) {
                return beyond ? opposite : -1;
              }
              return beyond ? Math.min(face, opposite) : face;
            })
        .filter(face -> face >= 0)
        .sorted()
        .distinct();
  }

  /**
   * A node as a single-node face (see {@link Faces}) of the first of some elements that has it, or
   * -1.
   */
  public int seenFrom(int node, IntPredicate elements) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
      int element = elementsAt.column(at);
      for (int local = 0;
          elements.test(element)
              && local < Math.min(Faces.NODE_LIMIT, mesh.type(element).nodeCount());
          local++) {
        if (mesh.elements().node(element, local) == node) {
          return Faces.of(element, ElementType.FIRST_NODE + local);
        }
      }
    }
    return -1;
  }
}
