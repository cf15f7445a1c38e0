package dev.quartet.fem.internal.mesh;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A numbering of the nodes that keeps neighbours close in memory: the mesh's own if that is good
 * enough, and otherwise breadth first. Checkpoints store values in this order, so it must stay the
 * same from release to release.
 */
public final class NodeOrder {
  /** A mesh with fewer nodes fits in the processor's cache, so its numbering does not matter. */
  private static final int LARGE = 20_000;

  private static final int SAMPLES = 500;

  /**
   * The permutation, whose inverse is {@link #ranks}. Both are empty if the mesh's own order is
   * used.
   */
  private final int[] nodes;

  private final int[] ranks;

  NodeOrder(Mesh mesh) {
    nodes = mesh.nodeCount() >= LARGE && isScattered(mesh) ? breadthFirst(mesh) : new int[0];
    ranks = new int[nodes.length];
    for (int rank = 0; rank < nodes.length; rank++) {
      ranks[nodes[rank]] = rank;
    }
  }

  public int rank(int node) {
    return ranks.length == 0 ? node : ranks[node];
  }

  public int[] sorted(BitSet some) {
    int[] sorted = new int[some.cardinality()];
    for (int rank = 0, count = 0; count < sorted.length; rank++) {
      int node = nodes.length == 0 ? rank : nodes[rank];
      if (some.get(node)) {
        sorted[count++] = node;
      }
    }
    return sorted;
  }

  /** Whether many nodes share no element with the next. */
  private static boolean isScattered(Mesh mesh) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    return IntStream.range(0, SAMPLES)
            .map(i -> (int) (i * 0x9e3779b9L % (mesh.nodeCount() - 1)))
            .filter(
                node ->
                    IntStream.range(elementsAt.start(node), elementsAt.end(node))
                        .noneMatch(at -> elementsAt.find(node + 1, elementsAt.column(at)) >= 0))
            .count()
        > SAMPLES / 3;
  }

  private static int[] breadthFirst(Mesh mesh) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    BitSet met = new BitSet(mesh.nodeCount());
    BitSet passed = new BitSet(mesh.elementCount());
    IntList queue = new IntList();
    IntConsumer meet =
        node -> {
          if (!met.get(node)) {
            met.set(node);
            queue.add(node);
          }
        };
    for (int head = 0, seed = 0; head < mesh.nodeCount(); head++) {
      if (head == queue.size()) {
        seed = met.nextClearBit(seed);
        meet.accept(seed);
      }
      for (int at = elementsAt.start(queue.get(head)); at < elementsAt.end(queue.get(head)); at++) {
        if (!passed.get(elementsAt.column(at))) {
          passed.set(elementsAt.column(at));
          mesh.elements().forEachNode(elementsAt.column(at), meet);
        }
      }
    }
    return queue.toArray();
  }
}
