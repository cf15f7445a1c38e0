package dev.quartet.numerics.internal.direct;

import dev.quartet.numerics.internal.sparse.Sparsity;

/**
 * The elimination tree of an ordered graph, with relaxed supernodes: a vertex is merged into its
 * parent if that adds few zeros. Larger blocks make the dense kernel efficient.
 */
final class Supernodes {
  /** The vertices of each supernode, in order of elimination. Children come before parents. */
  final Sparsity members;

  /** The vertex at each position of the order; {@link #members} lists positions. */
  final int[] order;

  /** The parent of each supernode, or -1. */
  final int[] parents;

  Supernodes(Sparsity graph, int[] weights, int[] order) {
    this.order = order;
    int size = order.length;
    int[] positions = new int[size];
    for (int i = 0; i < size; i++) {
      positions[order[i]] = i;
    }
    int[] parent = new int[size];
    long[] below = new long[size];
    int[] visitedBy = new int[size];
    for (int row = 0; row < size; row++) {
      parent[row] = -1;
      visitedBy[row] = row;
      // The entries in a row of the factor are the tree paths from the matrix's entries up to the
      // diagonal.
      for (int at = graph.start(order[row]); at < graph.end(order[row]); at++) {
        for (int i = positions[graph.column(at)]; i < row && visitedBy[i] != row; i = parent[i]) {
          visitedBy[i] = row;
          below[i] += weights[order[row]];
          parent[i] = parent[i] < 0 ? row : parent[i];
        }
      }
    }
    boolean[] merged = amalgamate(parent, below, weights);
    int[] supernodeOf = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      supernodeOf[i] = merged[i] ? -1 : count++;
    }
    parents = new int[count];
    for (int i = size - 1; i >= 0; i--) {
      if (merged[i]) {
        supernodeOf[i] = supernodeOf[parent[i]];
      } else {
        parents[supernodeOf[i]] = parent[i] < 0 ? -1 : supernodeOf[parent[i]];
      }
    }
    members = Sparsity.transposeOf(size, count, (i, out) -> out.accept(supernodeOf[i]));
  }

  private boolean[] amalgamate(int[] parent, long[] below, int[] weights) {
    int size = parent.length;
    Sparsity children = childrenOf(parent);
    boolean[] merged = new boolean[size];
    long[] pivots = new long[size];
    long[] zeros = new long[size];
    for (int i = 0; i < size; i++) {
      pivots[i] = weights[order[i]];
      for (int at = children.end(i) - 1; at >= children.start(i); at--) {
        int child = children.column(at);
        long width = pivots[i] + pivots[child];
        long added = pivots[child] * (pivots[i] + below[i] - below[child]);
        long allZeros = zeros[i] + zeros[child] + added;
        double tolerated = width <= 16 ? 0.6 : width <= 40 ? 0.25 : width <= 100 ? 0.08 : 0.02;
        if (added == 0 || allZeros <= tolerated * width * (0.5 * width + below[i])) {
          merged[child] = true;
          pivots[i] = width;
          zeros[i] = allZeros;
        }
      }
    }
    return merged;
  }

  private static Sparsity childrenOf(int[] parents) {
    return Sparsity.transposeOf(
        parents.length,
        parents.length,
        (child, out) -> {
          if (parents[child] >= 0) {
            out.accept(parents[child]);
          }
        });
  }
}
