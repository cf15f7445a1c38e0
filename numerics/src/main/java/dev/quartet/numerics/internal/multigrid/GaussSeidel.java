package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The hybrid Gauss-Seidel smoother, for a matrix with a unit diagonal. Rows within a block are
 * relaxed in order, and blocks in parallel. The blocks depend only on the matrix, so the result
 * does not depend on the number of threads.
 */
final class GaussSeidel {
  private static final int LEAST_BLOCK_ENTRIES = 400_000;
  private static final int MOST_BLOCKS = 8;

  private final FloatMatrix matrix;
  private final Workers workers;
  private final int block;

  /**
   * For each row its first entry within the block, its diagonal, and its first beyond the block.
   */
  private final int[] inner;

  private final int[] diagonal;
  private final int[] outer;

  /**
   * Under-relaxation for rows with large entries outside their block, where the smoother would
   * otherwise diverge.
   */
  private final float[] relaxation;

  GaussSeidel(FloatMatrix matrix, Workers workers) {
    this.matrix = matrix;
    this.workers = workers;
    int size = matrix.rowCount();
    int blocks =
        Integer.highestOneBit(
            Math.max(1, Math.min(MOST_BLOCKS, matrix.values.length / LEAST_BLOCK_ENTRIES)));
    block = Math.max(1, (size + blocks - 1) / blocks);
    inner = new int[size];
    diagonal = new int[size];
    outer = new int[size];
    relaxation = new float[size];
    workers.forRanges(
        size, block, (from, to) -> IntStream.range(from, to).forEach(row -> divide(row, from, to)));
  }

  private void divide(int row, int from, int to) {
    int first = matrix.starts[row];
    int end = matrix.starts[row + 1];
    float outside = 0;
    while (matrix.columns[first] < from) {
      outside += Math.abs(matrix.values[first++]);
    }
    while (matrix.columns[end - 1] >= to) {
      outside += Math.abs(matrix.values[--end]);
    }
    inner[row] = first;
    outer[row] = end;
    diagonal[row] = Arrays.binarySearch(matrix.columns, first, end, row);
    relaxation[row] = Math.min(1, 1 / (0.6f * (1 + outside)));
  }

  /** A forward sweep from zero, and the residual after it. Together they read each entry once. */
  void forward(float[] rightHandSide, float[] x, float[] residual) {
    workers.forRanges(
        x.length,
        block,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            float rest = rightHandSide[row] - matrix.dot(inner[row], diagonal[row], x);
            x[row] = relaxation[row] * rest;
            residual[row] = rest - x[row];
          }
        });
    workers.forRanges(
        x.length,
        block,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            residual[row] -=
                matrix.dot(matrix.starts[row], inner[row], x)
                    + matrix.dot(diagonal[row] + 1, matrix.starts[row + 1], x);
          }
        });
  }

  void backward(float[] rightHandSide, float[] x, float[] scratch) {
    System.arraycopy(x, 0, scratch, 0, x.length);
    workers.forRanges(
        x.length,
        block,
        (from, to) -> {
          for (int row = to - 1; row >= from; row--) {
            float rest =
                rightHandSide[row]
                    - matrix.dot(matrix.starts[row], inner[row], scratch)
                    - matrix.dot(outer[row], matrix.starts[row + 1], scratch);
            x[row] += relaxation[row] * (rest - matrix.dot(inner[row], outer[row], x));
          }
        });
  }
}
