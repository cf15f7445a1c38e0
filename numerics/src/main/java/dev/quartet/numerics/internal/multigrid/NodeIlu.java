package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;

/**
 * The incomplete factorisation without fill, ILU(0), of a {@link NodeMatrix}. Ranges of nodes are
 * factorised apart, so that they can be worked on in parallel.
 */
final class NodeIlu {
  private static final int LEAST_RANGE = 4000;
  private static final int MOST_RANGES = 16;

  private final NodeMatrix matrix;
  private final Sparsity pattern;
  private final int order;
  private final int range;
  private final Workers workers;

  /** L below the diagonal, and U above it. The diagonal blocks are U's, inverted. */
  private final float[] factors;

  /** For each node, where the blocks within its range start, its diagonal, and where they end. */
  private final int[] bounds;

  NodeIlu(NodeMatrix matrix, Workers workers) {
    this.matrix = matrix;
    this.workers = workers;
    pattern = matrix.pattern;
    order = matrix.order;
    int ranges =
        Integer.highestOneBit(Math.max(1, Math.min(MOST_RANGES, matrix.nodeCount() / LEAST_RANGE)));
    range = (matrix.nodeCount() + ranges - 1) / ranges;
    factors = matrix.values.clone();
    bounds = new int[3 * matrix.nodeCount()];
    workers.forRanges(
        matrix.nodeCount(),
        range,
        (from, to) -> {
          double[] block = new double[order * order];
          for (int node = from; node < to; node++) {
            findBounds(node, from, to);
            eliminate(node, block);
            invert(bounds[3 * node + 1] * order * order, block);
          }
        });
  }

  private void findBounds(int node, int from, int to) {
    int start = pattern.start(node);
    int end = pattern.end(node);
    while (pattern.column(start) < from) {
      start++;
    }
    while (pattern.column(end - 1) >= to) {
      end--;
    }
    bounds[3 * node] = start;
    bounds[3 * node + 1] = pattern.find(node, node);
    bounds[3 * node + 2] = end;
  }

  private void eliminate(int node, double[] block) {
    int size = order * order;
    int end = bounds[3 * node + 2];
    for (int at = bounds[3 * node]; at < bounds[3 * node + 1]; at++) {
      int pivot = pattern.column(at);
      multiply(at * size, bounds[3 * pivot + 1] * size, block);
      for (int k = 0; k < size; k++) {
        factors[at * size + k] = (float) block[k];
      }
      for (int upper = bounds[3 * pivot + 1] + 1, own = at + 1;
          upper < bounds[3 * pivot + 2] && own < end; ) {
        int gap = pattern.column(upper) - pattern.column(own);
        if (gap == 0) {
          multiply(at * size, upper * size, block);
          for (int k = 0; k < size; k++) {
            factors[own * size + k] -= (float) block[k];
          }
        }
        upper += gap <= 0 ? 1 : 0;
        own += gap >= 0 ? 1 : 0;
      }
    }
  }

  private void multiply(int left, int right, double[] product) {
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        double sum = 0;
        for (int k = 0; k < order; k++) {
          sum += (double) factors[left + i * order + k] * factors[right + k * order + j];
        }
        product[i * order + j] = sum;
      }
    }
  }

  /** Gauss-Jordan elimination in place. The rows have different units, so none is exchanged. */
  private void invert(int first, double[] block) {
    Arrays.setAll(block, k -> factors[first + k]);
    for (int pivot = 0; pivot < order; pivot++) {
      double inverse = 1 / block[pivot * (order + 1)];
      block[pivot * (order + 1)] = 1;
      for (int j = 0; j < order; j++) {
        block[pivot * order + j] *= inverse;
      }
      for (int i = 0; i < order; i++) {
        if (i != pivot) {
          double factor = block[i * order + pivot];
          block[i * order + pivot] = 0;
          for (int j = 0; j < order; j++) {
            block[i * order + j] -= factor * block[pivot * order + j];
          }
        }
      }
    }
    for (int k = 0; k < block.length; k++) {
      factors[first + k] = (float) block[k];
    }
  }

  /** Overwrites a right-hand side with the approximate solution. */
  void solve(double[] x) {
    workers.forRanges(
        matrix.nodeCount(),
        range,
        (from, to) -> {
          for (int node = from; node < to; node++) {
            matrix.subtractProducts(
                factors, bounds[3 * node], bounds[3 * node + 1], x, x, node * order);
          }
          double[] own = new double[order];
          for (int node = to - 1; node >= from; node--) {
            substituteBack(node, x, own);
          }
        });
  }

  private void substituteBack(int node, double[] x, double[] own) {
    int diagonal = bounds[3 * node + 1];
    matrix.subtractProducts(factors, diagonal + 1, bounds[3 * node + 2], x, x, node * order);
    System.arraycopy(x, node * order, own, 0, order);
    for (int i = 0, entry = diagonal * order * order; i < order; i++) {
      double sum = 0;
      for (int j = 0; j < order; j++) {
        sum += factors[entry++] * own[j];
      }
      x[node * order + i] = sum;
    }
  }
}
