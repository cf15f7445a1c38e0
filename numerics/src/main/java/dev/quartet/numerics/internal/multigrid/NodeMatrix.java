package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A square matrix of small dense blocks, one row of them for each node, in single precision. */
final class NodeMatrix {
  private static final int GRAIN = 2048;

  /** The unknowns at each node. */
  final int order;

  final Sparsity pattern;

  /** Block after block, each by rows. */
  final float[] values;

  /** The unknowns whose equations involve no other node: Dirichlet values and slip conditions. */
  final boolean[] constrained;

  private NodeMatrix(int order, Sparsity pattern) {
    this.order = order;
    this.pattern = pattern;
    values = new float[Math.multiplyExact(pattern.entryCount(), order * order)];
    constrained = new boolean[order * pattern.rowCount()];
  }

  /** {@code unknowns} lists the matrix's rows to take, node after node. */
  static NodeMatrix of(SparseMatrix matrix, int[] unknowns, int order, Workers workers) {
    int[] places = new int[matrix.columnCount()];
    Arrays.fill(places, -1);
    IntStream.range(0, unknowns.length).forEach(place -> places[unknowns[place]] = place);
    Sparsity scalar = matrix.sparsity();
    int nodes = unknowns.length / order;
    NodeMatrix blocks =
        new NodeMatrix(
            order,
            Sparsity.of(
                nodes,
                nodes,
                (node, out) -> {
                  out.accept(node);
                  for (int place = node * order; place < (node + 1) * order; place++) {
                    for (int at = scalar.start(unknowns[place]);
                        at < scalar.end(unknowns[place]);
                        at++) {
                      if (places[scalar.column(at)] >= 0) {
                        out.accept(places[scalar.column(at)] / order);
                      }
                    }
                  }
                },
                workers));
    workers.forRanges(
        unknowns.length,
        GRAIN,
        (from, to) -> {
          for (int place = from; place < to; place++) {
            blocks.copyRow(matrix, unknowns[place], place, places);
          }
        });
    return blocks;
  }

  private void copyRow(SparseMatrix matrix, int row, int place, int[] places) {
    int node = place / order;
    boolean local = true;
    for (int at = matrix.sparsity().start(row); at < matrix.sparsity().end(row); at++) {
      int column = places[matrix.sparsity().column(at)];
      if (column >= 0 && matrix.value(at) != 0) {
        values[
                (pattern.find(node, column / order) * order + place % order) * order
                    + column % order] =
            (float) matrix.value(at);
        local &= column / order == node;
      }
    }
    constrained[place] = local;
  }

  int nodeCount() {
    return pattern.rowCount();
  }

  /** The Galerkin product for constants on each aggregate, without the constrained unknowns. */
  NodeMatrix coarsened(NodePairs.Aggregation aggregates, Workers workers) {
    NodeMatrix coarse = new NodeMatrix(order, aggregates.graph());
    workers.forRanges(
        coarse.nodeCount(),
        GRAIN / 8,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int aggregate = row;
            aggregates
                .members()
                .forEachColumn(row, node -> addTo(coarse, aggregate, node, aggregates.ofNode()));
            int diagonal = coarse.pattern.find(row, row) * order * order;
            for (int i = 0; i < order; i++) {
              if (coarse.values[diagonal + i * (order + 1)] == 0) {
                coarse.values[diagonal + i * (order + 1)] = 1;
                coarse.constrained[row * order + i] = true;
              }
            }
          }
        });
    return coarse;
  }

  private void addTo(NodeMatrix coarse, int aggregate, int node, int[] aggregateOf) {
    for (int at = pattern.start(node); at < pattern.end(node); at++) {
      int other = pattern.column(at);
      int target = coarse.pattern.find(aggregate, aggregateOf[other]) * order * order;
      for (int i = 0; i < order; i++) {
        for (int j = 0; j < order && !constrained[node * order + i]; j++) {
          coarse.values[target + i * order + j] +=
              constrained[other * order + j] ? 0 : values[(at * order + i) * order + j];
        }
      }
    }
  }

  /** Returns b - A x. */
  double[] residual(double[] b, double[] x, Workers workers) {
    double[] residual = b.clone();
    workers.forRanges(
        nodeCount(),
        GRAIN,
        (from, to) -> {
          for (int node = from; node < to; node++) {
            subtractProducts(
                values, pattern.start(node), pattern.end(node), x, residual, node * order);
          }
        });
    return residual;
  }

  /**
   * Subtracts the products of a range of one row's blocks with x from the target's entries at
   * {@code first}.
   */
  void subtractProducts(float[] blocks, int from, int to, double[] x, double[] target, int first) {
    if (order == 4) {
      subtractProductsOfFour(blocks, from, to, x, target, first);
      return;
    }
    for (int at = from; at < to; at++) {
      int column = pattern.column(at) * order;
      for (int i = 0, entry = at * order * order; i < order; i++) {
        double sum = 0;
        for (int j = 0; j < order; j++) {
          sum += blocks[entry++] * x[column + j];
        }
        target[first + i] -= sum;
      }
    }
  }

  /** Velocity and pressure alone are the usual case, and their sums fit in registers. */
  private void subtractProductsOfFour(
      float[] blocks, int from, int to, double[] x, double[] target, int first) {
    double u = 0;
    double v = 0;
    double w = 0;
    double p = 0;
    for (int at = from, k = 16 * from; at < to; at++, k += 16) {
      int column = 4 * pattern.column(at);
      double a = x[column];
      double b = x[column + 1];
      double c = x[column + 2];
      double d = x[column + 3];
      u += blocks[k] * a + blocks[k + 1] * b + blocks[k + 2] * c + blocks[k + 3] * d;
      v += blocks[k + 4] * a + blocks[k + 5] * b + blocks[k + 6] * c + blocks[k + 7] * d;
      w += blocks[k + 8] * a + blocks[k + 9] * b + blocks[k + 10] * c + blocks[k + 11] * d;
      p += blocks[k + 12] * a + blocks[k + 13] * b + blocks[k + 14] * c + blocks[k + 15] * d;
    }
    target[first] -= u;
    target[first + 1] -= v;
    target[first + 2] -= w;
    target[first + 3] -= p;
  }

  /** The same in scalar form, with each diagonal entry raised by a share of itself. */
  SparseMatrix toScalar(double shift) {
    Triplets entries = new Triplets();
    for (int node = 0; node < nodeCount(); node++) {
      for (int at = pattern.start(node); at < pattern.end(node); at++) {
        for (int k = 0; k < order * order; k++) {
          int row = node * order + k / order;
          int column = pattern.column(at) * order + k % order;
          entries.add(
              row, column, values[at * order * order + k] * (row == column ? 1 + shift : 1));
        }
      }
    }
    return entries.toMatrix(constrained.length, constrained.length);
  }
}
