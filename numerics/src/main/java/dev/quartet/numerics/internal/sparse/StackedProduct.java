package dev.quartet.numerics.internal.sparse;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.List;

/**
 * Forms the products A<sub>i</sub> B<sub>i</sub>, one below the other, again and again for left
 * factors whose values change and whose sparsity does not.
 */
public final class StackedProduct {
  private static final int ROWS_PER_TASK = 4096;

  private final List<SparseMatrix> rights;
  private final int[] firstRows;
  private final Sparsity sparsity;
  private final WorkspacePool<int[]> positions;
  private final Workers workers;

  public StackedProduct(List<Sparsity> lefts, List<SparseMatrix> rights, Workers workers) {
    this.rights = rights;
    this.workers = workers;
    firstRows = new int[lefts.size() + 1];
    for (int i = 0; i < lefts.size(); i++) {
      firstRows[i + 1] = firstRows[i] + lefts.get(i).rowCount();
    }
    int columnCount = rights.get(0).columnCount();
    positions = new WorkspacePool<>(() -> new int[columnCount]);
    sparsity =
        Sparsity.of(
            firstRows[lefts.size()],
            columnCount,
            (row, columns) -> {
              int block = 0;
              while (row >= firstRows[block + 1]) {
                block++;
              }
              Sparsity left = lefts.get(block);
              Sparsity right = rights.get(block).sparsity();
              int local = row - firstRows[block];
              for (int entry = left.start(local); entry < left.end(local); entry++) {
                right.forEachColumn(left.column(entry), columns);
              }
            },
            workers);
  }

  public SparseMatrix of(List<SparseMatrix> lefts) {
    double[] values = new double[sparsity.entryCount()];
    for (int i = 0; i < lefts.size(); i++) {
      SparseMatrix left = lefts.get(i);
      SparseMatrix right = rights.get(i);
      int firstRow = firstRows[i];
      workers.forRanges(
          left.rowCount(),
          ROWS_PER_TASK,
          (from, to) ->
              positions.lend(
                  positionOf -> {
                    for (int row = from; row < to; row++) {
                      for (int at = sparsity.start(firstRow + row);
                          at < sparsity.end(firstRow + row);
                          at++) {
                        positionOf[sparsity.column(at)] = at;
                      }
                      addRow(left, row, right, positionOf, values);
                    }
                  }));
    }
    return new SparseMatrix(sparsity, values);
  }

  private static void addRow(
      SparseMatrix left, int row, SparseMatrix right, int[] positionOf, double[] values) {
    Sparsity outer = left.sparsity();
    Sparsity inner = right.sparsity();
    for (int entry = outer.start(row), end = outer.end(row); entry < end; entry++) {
      int middle = outer.column(entry);
      int first = inner.start(middle);
      if (inner.end(middle) == first + 1) {
        // The usual case, for which a loop would take longer to enter than to run.
        values[positionOf[inner.column(first)]] += left.value(entry) * right.value(first);
        continue;
      }
      for (int at = first; at < inner.end(middle); at++) {
        values[positionOf[inner.column(at)]] += left.value(entry) * right.value(at);
      }
    }
  }
}
