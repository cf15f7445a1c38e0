package dev.quartet.fem.internal.mesh;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds quickly the elements that may have a face on the outer surface. */
final class SurfaceElements {
  private SurfaceElements() {}

  /**
   * Each face adds a hash of its corners at its lowest corner, and the same face of the
   * neighbouring element cancels it. A node where something remains is on the surface.
   */
  static BitSet candidates(Domain domain) {
    Mesh mesh = domain.mesh();
    long[] left = new long[mesh.nodeCount()];
    BitSet found = new BitSet();
    Map<ElementType, int[]> masks = new EnumMap<>(ElementType.class);
    mesh.elements()
        .types()
        .forEach(
            type ->
                masks.put(
                    type,
                    IntStream.range(0, type.shape().faceCount())
                        .map(type.shape()::cornerMask)
                        .toArray()));
    for (int element = 0; element < mesh.elementCount(); element++) {
      if (domain.contains(element) && mesh.type(element).dimension() < mesh.dimension()) {
        found.set(element);
      } else if (domain.contains(element)) {
        sign(mesh.elements(), element, requireNonNull(masks.get(mesh.type(element))), left);
      }
    }
    Sparsity elementsAt = mesh.topology().elementsAt();
    for (int node = 0; node < left.length; node++) {
      if (left[node] != 0) {
        elementsAt.forEachColumn(node, found::set);
      }
    }
    return found;
  }

  private static void sign(Elements elements, int element, int[] faces, long[] left) {
    for (int corners : faces) {
      int lowest = Integer.MAX_VALUE;
      long sum = 0;
      for (int mask = corners; mask != 0; mask &= mask - 1) {
        int node = elements.node(element, Integer.numberOfTrailingZeros(mask));
        lowest = Math.min(lowest, node);
        sum += mixed(node);
      }
      left[lowest] ^= mixed(sum);
    }
  }

  private static long mixed(long value) {
    long spread = (value + 1) * 0x9e3779b97f4a7c15L;
    return (spread ^ (spread >>> 29)) * 0xbf58476d1ce4e5b9L;
  }
}
