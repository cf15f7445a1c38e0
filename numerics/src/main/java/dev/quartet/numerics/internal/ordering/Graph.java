package dev.quartet.numerics.internal.ordering;

import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.SplittableRandom;

/** An undirected graph without loops, with weights on its vertices and edges. */
final class Graph {
  final int size;
  final int[] starts;
  final int[] neighbours;
  final int[] edgeWeights;
  final int[] weights;

  private Graph(int[] starts, int[] neighbours, int[] edgeWeights, int[] weights) {
    this.size = weights.length;
    this.starts = starts;
    this.neighbours = neighbours;
    this.edgeWeights = edgeWeights;
    this.weights = weights;
  }

  /**
   * The subgraph induced by some vertices. {@code local} is a workspace that is all -1, before and
   * after.
   */
  static Graph induced(Sparsity whole, int[] wholeWeights, int[] vertices, int[] local) {
    int bound = 0;
    for (int i = 0; i < vertices.length; i++) {
      local[vertices[i]] = i;
      bound += whole.end(vertices[i]) - whole.start(vertices[i]);
    }
    int[] starts = new int[vertices.length + 1];
    int[] neighbours = new int[bound];
    int[] weights = new int[vertices.length];
    int count = 0;
    for (int i = 0; i < vertices.length; i++) {
      weights[i] = wholeWeights[vertices[i]];
      for (int at = whole.start(vertices[i]); at < whole.end(vertices[i]); at++) {
        int neighbour = local[whole.column(at)];
        if (neighbour >= 0 && neighbour != i) {
          neighbours[count++] = neighbour;
        }
      }
      starts[i + 1] = count;
    }
    for (int vertex : vertices) {
      local[vertex] = -1;
    }
    int[] edgeWeights = new int[count];
    Arrays.fill(edgeWeights, 1);
    return new Graph(starts, neighbours, edgeWeights, weights);
  }

  int totalWeight() {
    int total = 0;
    for (int weight : weights) {
      total += weight;
    }
    return total;
  }

  /**
   * Coarsens by heavy-edge matching, and writes each vertex's coarse number to {@code coarseOf}.
   */
  Graph coarsen(int[] coarseOf, int maxWeight, SplittableRandom random) {
    int[] mates = match(maxWeight, random);
    int count = 0;
    for (int v = 0; v < size; v++) {
      coarseOf[v] = mates[v] >= v ? count++ : coarseOf[mates[v]];
    }
    Graph coarse =
        new Graph(new int[count + 1], new int[starts[size]], new int[starts[size]], new int[count]);
    int[] edgeTo = new int[count];
    Arrays.fill(edgeTo, -1);
    for (int v = 0; v < size; v++) {
      if (mates[v] >= v) {
        coarse.starts[coarseOf[v] + 1] = coarse.starts[coarseOf[v]];
        coarse.absorb(this, v, coarseOf, edgeTo);
        if (mates[v] != v) {
          coarse.absorb(this, mates[v], coarseOf, edgeTo);
        }
      }
    }
    return coarse;
  }

  private void absorb(Graph fine, int vertex, int[] coarseOf, int[] edgeTo) {
    int self = coarseOf[vertex];
    weights[self] += fine.weights[vertex];
    for (int at = fine.starts[vertex]; at < fine.starts[vertex + 1]; at++) {
      int other = coarseOf[fine.neighbours[at]];
      if (other != self) {
        if (edgeTo[other] < starts[self]) {
          edgeTo[other] = starts[self + 1]++;
          neighbours[edgeTo[other]] = other;
        }
        edgeWeights[edgeTo[other]] += fine.edgeWeights[at];
      }
    }
  }

  private int[] match(int maxWeight, SplittableRandom random) {
    int[] visits = new int[size];
    for (int i = 0; i < size; i++) {
      // Shuffling only nearby is random enough, and stays in the cache.
      int other = i - random.nextInt(Math.min(i + 1, 512));
      visits[i] = visits[other];
      visits[other] = i;
    }
    int[] mates = new int[size];
    Arrays.fill(mates, -1);
    for (int v : visits) {
      if (mates[v] < 0) {
        int mate = heaviestFreeNeighbour(v, mates, maxWeight);
        mates[v] = mate;
        mates[mate] = v;
      }
    }
    return mates;
  }

  private int heaviestFreeNeighbour(int v, int[] mates, int maxWeight) {
    int best = v;
    int heaviest = 0;
    for (int at = starts[v]; at < starts[v + 1]; at++) {
      int other = neighbours[at];
      if (mates[other] < 0
          && edgeWeights[at] > heaviest
          && weights[v] + weights[other] <= maxWeight) {
        best = other;
        heaviest = edgeWeights[at];
      }
    }
    return best;
  }
}
