package dev.quartet.numerics.internal.ordering;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;

/**
 * The nested dissection ordering: both halves of a graph come before the separator between them,
 * and each half is ordered recursively.
 */
public final class NestedDissection {
  private static final int LEAF_SIZE = 120;

  private final Sparsity graph;
  private final int[] weights;
  private final int[] order;
  private final Workers workers;
  private final WorkspacePool<int[]> numberings;

  private NestedDissection(Sparsity graph, int[] weights, Workers workers) {
    this.graph = graph;
    this.weights = weights;
    this.workers = workers;
    order = new int[weights.length];
    numberings =
        new WorkspacePool<>(
            () -> {
              int[] local = new int[weights.length];
              Arrays.fill(local, -1);
              return local;
            });
  }

  /** The vertices of a symmetric graph in the order in which to eliminate them. */
  public static int[] order(Sparsity graph, int[] weights, Workers workers) {
    NestedDissection dissection = new NestedDissection(graph, weights, workers);
    // A vertex of very high degree, such as a constraint on a mean, would be in every separator. It
    // is ordered last.
    double hubDegree = 20 + 10.0 * graph.entryCount() / Math.max(1, weights.length);
    IntList ordinary = new IntList();
    int last = weights.length;
    for (int v = 0; v < weights.length; v++) {
      if (graph.end(v) - graph.start(v) > hubDegree) {
        dissection.order[--last] = v;
      } else {
        ordinary.add(v);
      }
    }
    dissection.dissect(ordinary.toArray(), 0);
    return dissection.order;
  }

  private void dissect(int[] vertices, int first) {
    if (vertices.length <= LEAF_SIZE) {
      numberings.lend(local -> put(MinimumDegree.order(graph, vertices, local), first));
      return;
    }
    IntList[] parts = {new IntList(), new IntList(), new IntList()};
    numberings.lend(
        local -> {
          byte[] sides = VertexSeparator.of(Graph.induced(graph, weights, vertices, local));
          for (int i = 0; i < vertices.length; i++) {
            parts[sides[i]].add(vertices[i]);
          }
        });
    if (Math.max(parts[0].size(), parts[1].size()) > 0.95 * vertices.length) {
      put(vertices, first); // Nearly a clique: no order helps.
      return;
    }
    put(parts[VertexSeparator.CUT].toArray(), first + parts[0].size() + parts[1].size());
    workers.forEach(2, side -> dissect(parts[side].toArray(), first + side * parts[0].size()));
  }

  private void put(int[] vertices, int first) {
    System.arraycopy(vertices, 0, order, first, vertices.length);
  }
}
