package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;

/**
 * Aggregates nodes by pairing each with its nearest free neighbour, three times over. Thin cells
 * are so coarsened across their thickness first.
 */
final class NodePairs {
  private static final int PASSES = 3;

  /** A node whose free neighbours are all this much farther than its nearest joins that one. */
  private static final double FAR = 2.5;

  private NodePairs() {}

  /**
   * The coarse nodes.
   *
   * @param members the fine nodes of each
   * @param graph their neighbours, themselves included
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Aggregation(int[] ofNode, Sparsity members, Sparsity graph, double[] centres) {}

  static Aggregation of(Sparsity graph, double[] coordinates, Workers workers) {
    Aggregation last = paired(graph, coordinates, workers);
    int[] ofNode = last.ofNode.clone();
    for (int pass = 1; pass < PASSES; pass++) {
      last = paired(last.graph, last.centres, workers);
      int[] next = last.ofNode;
      Arrays.setAll(ofNode, node -> next[ofNode[node]]);
    }
    return new Aggregation(
        ofNode, members(ofNode, last.graph.rowCount()), last.graph, last.centres);
  }

  private static Aggregation paired(Sparsity graph, double[] coordinates, Workers workers) {
    int[] ofNode = new int[graph.rowCount()];
    Arrays.fill(ofNode, -1);
    int count = 0;
    for (int node = 0; node < ofNode.length; node++) {
      if (ofNode[node] < 0) {
        int partner = partner(graph, coordinates, node, ofNode);
        ofNode[partner] = ofNode[partner] < 0 ? count++ : ofNode[partner];
        ofNode[node] = ofNode[partner];
      }
    }
    Sparsity members = members(ofNode, count);
    double[] centres = new double[3 * count];
    for (int i = 0; i < coordinates.length; i++) {
      int aggregate = ofNode[i / 3];
      centres[3 * aggregate + i % 3] +=
          coordinates[i] / (members.end(aggregate) - members.start(aggregate));
    }
    Sparsity coarse =
        Sparsity.of(
            count,
            count,
            (aggregate, out) ->
                members.forEachColumn(
                    aggregate,
                    node -> graph.forEachColumn(node, other -> out.accept(ofNode[other]))),
            workers);
    return new Aggregation(ofNode, members, coarse, centres);
  }

  /** The node itself, if it has no neighbour. */
  private static int partner(Sparsity graph, double[] coordinates, int node, int[] ofNode) {
    int nearest = node;
    int nearestFree = node;
    double least = Double.POSITIVE_INFINITY;
    double leastFree = Double.POSITIVE_INFINITY;
    for (int at = graph.start(node); at < graph.end(node); at++) {
      int other = graph.column(at);
      double squared = 0;
      for (int axis = 0; axis < 3; axis++) {
        double difference = coordinates[3 * other + axis] - coordinates[3 * node + axis];
        squared += difference * difference;
      }
      // The margin makes the first of equally near nodes win, whatever the roundoff.
      if (other != node && squared < 0.99 * least) {
        least = squared;
        nearest = other;
      }
      if (other != node && ofNode[other] < 0 && squared < 0.99 * leastFree) {
        leastFree = squared;
        nearestFree = other;
      }
    }
    return leastFree <= FAR * FAR * least ? nearestFree : nearest;
  }

  private static Sparsity members(int[] ofNode, int count) {
    return Sparsity.transposeOf(ofNode.length, count, (node, out) -> out.accept(ofNode[node]));
  }
}
