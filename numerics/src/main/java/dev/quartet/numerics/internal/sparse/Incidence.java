package dev.quartet.numerics.internal.sparse;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Lists of numbers in any order, such as the nodes of each element. */
public final class Incidence {
  private static final int ROWS_PER_TASK = 2048;

  private final int[] starts;
  private final int[] items;

  public Incidence(int rowCount, Sparsity.RowLister lister, Workers workers) {
    starts = new int[rowCount + 1];
    IntList[] parts = new IntList[(rowCount + ROWS_PER_TASK - 1) / ROWS_PER_TASK];
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) -> {
          IntList part = new IntList();
          IntConsumer add = part::add;
          for (int row = from; row < to; row++) {
            int before = part.size();
            lister.list(row, add);
            starts[row + 1] = part.size() - before;
          }
          parts[from / ROWS_PER_TASK] = part;
        });
    Sparsity.accumulate(starts);
    items = new int[starts[rowCount]];
    for (int part = 0; part < parts.length; part++) {
      parts[part].copyTo(items, starts[part * ROWS_PER_TASK]);
    }
  }

  /** The pattern of the product: each row is the union of the right rows that it lists. */
  public Sparsity times(Incidence right, int columnCount, Workers workers) {
    int rowCount = starts.length - 1;
    int[] lengths = new int[rowCount + 1];
    int[][] parts = new int[(rowCount + ROWS_PER_TASK - 1) / ROWS_PER_TASK][];
    WorkspacePool<Union> unions = new WorkspacePool<>(() -> new Union(right, columnCount));
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) ->
            unions.lend(
                union -> {
                  union.size = 0;
                  for (int row = from; row < to; row++) {
                    lengths[row + 1] = union.addRow(row);
                  }
                  parts[from / ROWS_PER_TASK] = Arrays.copyOf(union.columns, union.size);
                }));
    Sparsity.accumulate(lengths);
    int[] columns = new int[lengths[rowCount]];
    workers.forRanges(
        parts.length,
        1,
        (part, next) ->
            System.arraycopy(
                parts[part], 0, columns, lengths[part * ROWS_PER_TASK], parts[part].length));
    return new Sparsity(columnCount, lengths, columns);
  }

  /** Collects the rows of the product for one task. */
  private final class Union {
    private final Incidence right;
    private final byte[] listed;
    int[] columns = new int[1024];
    int size;

    Union(Incidence right, int columnCount) {
      this.right = right;
      listed = new byte[columnCount];
    }

    /** Returns the length of the row. */
    int addRow(int row) {
      int first = size;
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        addAll(right.starts[items[at]], right.starts[items[at] + 1]);
      }
      for (int at = first; at < size; at++) {
        listed[columns[at]] = 0;
      }
      Arrays.sort(columns, first, size);
      return size - first;
    }

    private void addAll(int from, int to) {
      if (size + to - from >= columns.length) {
        columns = Arrays.copyOf(columns, 2 * (size + to - from));
      }
      int count = size;
      // Written without a branch, because the processor could not predict it.
      for (int at = from; at < to; at++) {
        int column = right.items[at];
        columns[count] = column;
        count += 1 - listed[column];
        listed[column] = 1;
      }
      size = count;
    }
  }
}
