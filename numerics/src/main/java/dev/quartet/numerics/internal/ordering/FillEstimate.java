package dev.quartet.numerics.internal.ordering;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Predicts the cost of an LU factorisation in nested dissection order, far faster than the ordering
 * itself could be found. The graph is bisected at a level of a breadth-first search. Only one half
 * is bisected further, and the other is taken to cost as much for its weight. The levels in a cube
 * of bricks are not flat, so there the entries are too many by half, and the operations threefold.
 *
 * @param entries those of both factors
 * @param largestFront the order of the largest dense block
 */
public record FillEstimate(double flops, double entries, double largestFront) {
  /** The multilevel method finds separators of about this fraction of a search level's weight. */
  private static final double SEPARATOR_RATIO = 0.85;

  /** {@code weights} counts the unknowns of each vertex. Vertices without any are left out. */
  public static FillEstimate of(int[] weights, Sparsity.RowLister neighbours) {
    return new Dissection(weights, neighbours).estimate();
  }

  private static final class Dissection {
    private final int[] weights;
    private final Sparsity.RowLister neighbours;

    /** For each vertex, the depth of the last part that it was in. */
    private final int[] depths;

    /** For each vertex, the number of the last search that met it. */
    private final int[] metIn;

    private final int[] levels;
    private final int[] queue;
    private int depth;
    private int search;
    private int tail;
    private int level;

    /** The weight of the earlier separators' vertices that the part touches. */
    private double border;

    private final IntConsumer meet = this::meet;

    Dissection(int[] weights, Sparsity.RowLister neighbours) {
      this.weights = weights;
      this.neighbours = neighbours;
      depths = new int[weights.length];
      metIn = new int[weights.length];
      levels = new int[weights.length];
      queue = new int[weights.length];
    }

    FillEstimate estimate() {
      int[] part = IntStream.range(0, weights.length).filter(v -> weights[v] > 0).toArray();
      double flops = 0;
      double entries = 0;
      double largest = 0;
      for (double copies = 1; part.length > 0; depth++) {
        search(part, part[0]);
        search(part, queue[tail - 1]);
        int middle = levels[queue[tail / 2]];
        IntList half = new IntList();
        double pivots = 0;
        double kept = 0;
        for (int i = 0; i < tail && levels[queue[i]] <= middle; i++) {
          int vertex = queue[i];
          if (levels[vertex] == middle && (middle == level || touchesNextLevel(vertex))) {
            pivots += weights[vertex];
          } else {
            half.add(vertex);
            kept += weights[vertex];
          }
        }
        double rest = SEPARATOR_RATIO * border;
        double front = SEPARATOR_RATIO * pivots + rest;
        flops += copies * 2 / 3 * (front * front * front - rest * rest * rest);
        entries += copies * (front * front - rest * rest);
        largest = Math.max(largest, front);
        copies *=
            (Arrays.stream(part).mapToDouble(v -> weights[v]).sum() - pivots) / Math.max(1, kept);
        part = half.size() < part.length ? half.toArray() : new int[0];
        Arrays.stream(part).forEach(vertex -> depths[vertex]++);
      }
      return new FillEstimate(flops, entries, largest);
    }

    /** Orders a part by levels. Pieces that are not connected follow each other. */
    private void search(int[] part, int start) {
      search++;
      tail = 0;
      border = 0;
      level = -1;
      meet(start);
      for (int head = 0, seed = 0; head < part.length; head++) {
        while (head == tail) {
          meet(part[seed++]);
        }
        level = levels[queue[head]];
        neighbours.list(queue[head], meet);
      }
    }

    private void meet(int vertex) {
      if (metIn[vertex] != search) {
        metIn[vertex] = search;
        levels[vertex] = -1;
        if (depths[vertex] == depth && weights[vertex] > 0) {
          levels[vertex] = level + 1;
          queue[tail++] = vertex;
        } else {
          border += weights[vertex];
        }
      }
    }

    private boolean touchesNextLevel(int vertex) {
      boolean[] touches = {false};
      neighbours.list(vertex, other -> touches[0] |= levels[other] > levels[vertex]);
      return touches[0];
    }
  }
}
