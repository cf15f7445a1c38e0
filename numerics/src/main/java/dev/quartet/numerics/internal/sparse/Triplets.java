package dev.quartet.numerics.internal.sparse;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Builds a sparse matrix from (row, column, value) triplets in any order. Entries at the same
 * position are added.
 */
public final class Triplets {
  private final IntList rows = new IntList();
  private final IntList columns = new IntList();
  private double[] values = new double[16];

  /**
   * Calls the lister for each index in parallel, and sums duplicate entries within each range of
   * indices.
   */
  public static Triplets inParts(
      int count, int grain, Workers workers, ObjIntConsumer<Triplets> lister) {
    Triplets[] parts = new Triplets[(count + grain - 1) / grain];
    workers.forRanges(
        count,
        grain,
        (from, to) -> {
          Triplets part = new Triplets();
          IntStream.range(from, to).forEach(index -> lister.accept(part, index));
          parts[from / grain] = part.summed();
        });
    Triplets all = new Triplets();
    for (Triplets part : parts) {
      all.addAll(part);
    }
    return all;
  }

  /** Moves the entries of another builder here, summing duplicates. */
  public void takeSums(Triplets part) {
    addAll(part.summed());
    part.rows.clear();
    part.columns.clear();
  }

  private void addAll(Triplets other) {
    for (int i = 0; i < other.rows.size(); i++) {
      add(other.rows.get(i), other.columns.get(i), other.values[i]);
    }
  }

  private Triplets summed() {
    long[] positions = IntStream.range(0, rows.size()).mapToLong(this::position).toArray();
    Arrays.sort(positions);
    Triplets sums = new Triplets();
    for (int i = 0; i < positions.length; i++) {
      if (i == 0 || positions[i] != positions[sums.rows.size() - 1]) {
        positions[sums.rows.size()] = positions[i];
        sums.add((int) (positions[i] >>> 32), (int) positions[i], 0);
      }
    }
    for (int i = 0; i < positions.length; i++) {
      sums.values[Arrays.binarySearch(positions, 0, sums.rows.size(), position(i))] += values[i];
    }
    return sums;
  }

  private long position(int triplet) {
    return (long) rows.get(triplet) << 32 | columns.get(triplet);
  }

  public void add(int row, int column, double value) {
    if (rows.size() == values.length) {
      values = Arrays.copyOf(values, 2 * values.length);
    }
    values[rows.size()] = value;
    rows.add(row);
    columns.add(column);
  }

  /** Adds a matrix with its first entry at a position. */
  public void add(int row, int column, SparseMatrix block) {
    Sparsity sparsity = block.sparsity();
    for (int i = 0; i < block.rowCount(); i++) {
      for (int at = sparsity.start(i); at < sparsity.end(i); at++) {
        add(row + i, column + sparsity.column(at), block.value(at));
      }
    }
  }

  public void addIdentity(int row, int column, int size) {
    for (int i = 0; i < size; i++) {
      add(row + i, column + i, 1);
    }
  }

  public SparseMatrix toMatrix(int rowCount, int columnCount) {
    Sparsity byRow =
        Sparsity.transposeOf(
            rows.size(), rowCount, (triplet, row) -> row.accept(rows.get(triplet)));
    Sparsity sparsity =
        Sparsity.of(
            rowCount,
            columnCount,
            (row, out) -> {
              for (int at = byRow.start(row); at < byRow.end(row); at++) {
                out.accept(columns.get(byRow.column(at)));
              }
            },
            Workers.SERIAL);
    double[] sums = new double[sparsity.entryCount()];
    for (int triplet = 0; triplet < rows.size(); triplet++) {
      sums[sparsity.find(rows.get(triplet), columns.get(triplet))] += values[triplet];
    }
    return new SparseMatrix(sparsity, sums);
  }
}
