package dev.quartet.numerics.internal.ordering;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;

/**
 * The minimum degree ordering of a small subgraph. Degrees include neighbours outside the subgraph.
 */
final class MinimumDegree {
  private MinimumDegree() {}

  /**
   * Returns the vertices in elimination order. {@code local} is a workspace that is all -1, before
   * and after.
   */
  static int[] order(Sparsity graph, int[] vertices, int[] local) {
    IntList numbered = new IntList();
    for (int vertex : vertices) {
      local[vertex] = numbered.size();
      numbered.add(vertex);
    }
    BitSet[] reach = new BitSet[vertices.length];
    int[] degrees = new int[vertices.length];
    for (int i = 0; i < vertices.length; i++) {
      reach[i] = new BitSet();
      for (int at = graph.start(vertices[i]); at < graph.end(vertices[i]); at++) {
        int neighbour = graph.column(at);
        if (local[neighbour] < 0) {
          local[neighbour] = numbered.size();
          numbered.add(neighbour);
        }
        reach[i].set(local[neighbour]);
      }
      reach[i].set(i);
      degrees[i] = reach[i].cardinality();
    }
    while (numbered.size() > 0) {
      local[numbered.removeLast()] = -1;
    }
    int[] order = new int[vertices.length];
    for (int step = 0; step < order.length; step++) {
      order[step] = vertices[eliminateLeast(reach, degrees)];
    }
    return order;
  }

  private static int eliminateLeast(BitSet[] reach, int[] degrees) {
    int least = 0;
    for (int i = 1; i < degrees.length; i++) {
      least = degrees[i] < degrees[least] ? i : least;
    }
    degrees[least] = Integer.MAX_VALUE;
    BitSet clique = reach[least];
    clique.clear(least);
    for (int i = clique.nextSetBit(0); i >= 0 && i < degrees.length; i = clique.nextSetBit(i + 1)) {
      reach[i].or(clique);
      reach[i].clear(least);
      degrees[i] = reach[i].cardinality();
    }
    return least;
  }
}
