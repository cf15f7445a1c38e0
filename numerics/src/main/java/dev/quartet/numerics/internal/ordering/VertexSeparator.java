package dev.quartet.numerics.internal.ordering;

import dev.quartet.numerics.internal.algebra.IntList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Finds a set of vertices of small weight that cuts a graph in two, by the multilevel method. It is
 * found on a coarsened graph, and refined on each finer one by the Fiduccia-Mattheyses heuristic.
 */
final class VertexSeparator {
  /** The side of the separator's own vertices; the halves are 0 and 1. */
  static final byte CUT = 2;

  private static final int COARSEST = 50;
  private static final double LARGEST_SIDE = 0.6;

  private final Graph graph;
  private final byte[] sides;
  private final int[] sideWeights = new int[3];
  private final int[] gains;
  private final LongHeap candidates = new LongHeap();

  /** Each change of side in this pass, as four times the vertex plus the side it left. */
  private final IntList moves = new IntList();

  private VertexSeparator(Graph graph, byte[] sides) {
    this.graph = graph;
    this.sides = sides;
    gains = new int[graph.size];
    for (int v = 0; v < graph.size; v++) {
      sideWeights[sides[v]] += graph.weights[v];
    }
    int side = sideWeights[0] < sideWeights[1] ? 0 : 1;
    for (int pass = 0, idle = 0; pass < 12 && idle < 2; pass++, side = 1 - side) {
      idle = improveTowards((byte) side) ? 0 : idle + 1;
    }
  }

  /** The side of each vertex. */
  static byte[] of(Graph graph) {
    SplittableRandom random = new SplittableRandom(graph.size);
    // The top separators decide the cost of a factorisation, so they get several tries.
    int triesFrom = graph.size > 4000 ? graph.size / 16 : 0;
    return multilevel(graph, triesFrom, random).sides;
  }

  private static VertexSeparator multilevel(Graph graph, int triesFrom, SplittableRandom random) {
    if (graph.size <= triesFrom) {
      return bestOf(5, () -> multilevel(graph, 0, random));
    }
    if (graph.size > COARSEST) {
      int[] coarseOf = new int[graph.size];
      Graph coarse = graph.coarsen(coarseOf, 2 + 2 * graph.totalWeight() / COARSEST, random);
      if (coarse.size < 0.9 * graph.size) {
        byte[] coarseSides = multilevel(coarse, triesFrom, random).sides;
        byte[] sides = new byte[graph.size];
        for (int v = 0; v < graph.size; v++) {
          sides[v] = coarseSides[coarseOf[v]];
        }
        return new VertexSeparator(graph, sides);
      }
    }
    return bestOf(3, () -> new VertexSeparator(graph, growHalf(graph, random.nextInt(graph.size))));
  }

  private static VertexSeparator bestOf(int tries, Supplier<VertexSeparator> finder) {
    VertexSeparator best = finder.get();
    for (int i = 1; i < tries; i++) {
      VertexSeparator other = finder.get();
      best = other.cost() < best.cost() ? other : best;
    }
    return best;
  }

  /** Grows side 0 breadth first from a seed; its frontier is the separator. */
  private static byte[] growHalf(Graph graph, int seed) {
    byte[] sides = new byte[graph.size];
    Arrays.fill(sides, (byte) 1);
    int[] queue = new int[graph.size];
    int tail = 0;
    int grown = 0;
    int rest = graph.totalWeight();
    for (int head = 0, next = seed; grown < rest; head++) {
      while (head == tail) {
        if (sides[next] == 1) {
          sides[next] = CUT;
          rest -= graph.weights[next];
          queue[tail++] = next;
        }
        next = (next + 1) % graph.size;
      }
      int v = queue[head];
      sides[v] = 0;
      grown += graph.weights[v];
      for (int at = graph.starts[v]; at < graph.starts[v + 1]; at++) {
        int other = graph.neighbours[at];
        if (sides[other] == 1) {
          sides[other] = CUT;
          rest -= graph.weights[other];
          queue[tail++] = other;
        }
      }
    }
    return sides;
  }

  /** The separator's weight, raised a little by imbalance. */
  private double cost() {
    double imbalance = (sideWeights[0] - sideWeights[1]) / (sideWeights[0] + sideWeights[1] + 1.0);
    return (sideWeights[CUT] + 0.5) * (1 + imbalance * imbalance);
  }

  private boolean improveTowards(byte side) {
    candidates.clear();
    moves.clear();
    for (int v = 0; v < graph.size; v++) {
      if (sides[v] == CUT) {
        offer(v, side);
      }
    }
    int patience = Math.min(3 * candidates.size(), 300);
    double limit = LARGEST_SIDE * (sideWeights[0] + sideWeights[1] + sideWeights[CUT]);
    double best = cost();
    int movesAtBest = 0;
    for (int sinceBest = 0; candidates.size() > 0 && sinceBest <= patience; ) {
      int v = (int) candidates.removeLargest();
      if (sides[v] != CUT) {
        continue;
      }
      if (sideWeights[side] + graph.weights[v] > limit) {
        break;
      }
      release(v, side);
      sinceBest++;
      if (cost() < best) {
        best = cost();
        movesAtBest = moves.size();
        sinceBest = 0;
      }
    }
    while (moves.size() > movesAtBest) {
      int move = moves.removeLast();
      place(move >>> 2, (byte) (move & 3));
    }
    return movesAtBest > 0;
  }

  /** Moves a vertex out of the separator, which its neighbours on the far side must then join. */
  private void release(int v, byte side) {
    moves.add(v << 2 | CUT);
    place(v, side);
    for (int at = graph.starts[v]; at < graph.starts[v + 1]; at++) {
      int joiner = graph.neighbours[at];
      if (sides[joiner] == 1 - side) {
        moves.add(joiner << 2 | sides[joiner]);
        place(joiner, CUT);
        offer(joiner, side);
        raiseGainsAround(joiner);
      }
    }
  }

  private void raiseGainsAround(int joiner) {
    for (int at = graph.starts[joiner]; at < graph.starts[joiner + 1]; at++) {
      int other = graph.neighbours[at];
      if (sides[other] == CUT) {
        gains[other] += graph.weights[joiner];
        candidates.add((long) gains[other] << 32 | other);
      }
    }
  }

  private void offer(int v, byte side) {
    int gain = graph.weights[v];
    for (int at = graph.starts[v]; at < graph.starts[v + 1]; at++) {
      int other = graph.neighbours[at];
      gain -= sides[other] == 1 - side ? graph.weights[other] : 0;
    }
    gains[v] = gain;
    candidates.add((long) gain << 32 | v);
  }

  private void place(int v, byte side) {
    sideWeights[sides[v]] -= graph.weights[v];
    sideWeights[side] += graph.weights[v];
    sides[v] = side;
  }
}
