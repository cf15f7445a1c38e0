package dev.quartet.benchmarks.internal;

import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.PackedMatrix;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Random;
import java.util.function.IntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/**
 * An operation is a byte that must pass to or from memory. The matrix is that of a million hex8
 * nodes.
 */
public class SparseProduct extends OneCore {
  private static final int SIDE = 100;
  private static final int ROWS = SIDE * SIDE * SIDE;
  private static final int ENTRIES = 27 * ROWS;
  private static final int VECTORS = 2 * Double.BYTES * ROWS;

  private final double[] values = new Random(1).doubles(ENTRIES).toArray();
  private final double[] x = new Random(2).doubles(ROWS).toArray();
  private final double[] product = new double[ROWS];
  private final SparseMatrix matrix =
      new SparseMatrix(Sparsity.of(ROWS, ROWS, SparseProduct::neighbours, Workers.SERIAL), values);
  private final PackedMatrix exact = matrix.packed(Workers.SERIAL);
  private final PackedMatrix rounded = matrix.rounded(1, Workers.SERIAL);

  private static void neighbours(int row, IntConsumer columns) {
    for (int k = 0; k < 27; k++) {
      columns.accept(
          Math.floorMod(
              row + (k % 3 - 1) + SIDE * (k / 3 % 3 - 1) + SIDE * SIDE * (k / 9 - 1), ROWS));
    }
  }

  /** Reads an array of the matrix's size, and does next to nothing with it. */
  @Benchmark
  @OperationsPerInvocation(Double.BYTES * ENTRIES)
  public double bandwidth() {
    return DenseKernels.fastest().loops().dot(values, 0, values, ENTRIES / 2, ENTRIES / 2, product);
  }

  @Benchmark
  @OperationsPerInvocation((Double.BYTES + Integer.BYTES) * ENTRIES + VECTORS)
  public double[] compressedRows() {
    return matrix.times(x, Workers.SERIAL);
  }

  @Benchmark
  @OperationsPerInvocation(Double.BYTES * ENTRIES + VECTORS)
  public double[] diagonals() {
    exact.times(x, product, 0, ROWS);
    return product;
  }

  @Benchmark
  @OperationsPerInvocation(Float.BYTES * ENTRIES + VECTORS)
  public double[] roundedDiagonals() {
    rounded.times(x, product, 0, ROWS);
    return product;
  }
}
