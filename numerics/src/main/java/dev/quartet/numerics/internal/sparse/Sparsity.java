package dev.quartet.numerics.internal.sparse;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sparsity pattern in compressed sparse row format, with ascending columns. It also
 * serves as a graph.
 */
public final class Sparsity {
  /** Lists the columns of a row, in any order and perhaps repeatedly. */
  public interface RowLister {
    void list(int row, IntConsumer columns);
  }

  /** Rows whose columns ascend. */
  public interface SortedRows {
    int length(int row);

    void write(int row, int[] target, int at);
  }

  private static final int ROWS_PER_TASK = 8192;

  private final int columnCount;
  private final int[] starts;
  private final int[] columns;
  private volatile @Nullable Diagonals diagonals;

  Sparsity(int columnCount, int[] starts, int[] columns) {
    this.columnCount = columnCount;
    this.starts = starts;
    this.columns = columns;
  }

  /**
   * Builds a pattern. The lister is called twice for each row, since counting first is faster than
   * copying.
   */
  public static Sparsity of(int rowCount, int columnCount, RowLister lister, Workers workers) {
    int[] starts = new int[rowCount + 1];
    WorkspacePool<DistinctColumns> finders =
        new WorkspacePool<>(() -> new DistinctColumns(columnCount));
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) ->
            finders.lend(
                found -> {
                  for (int row = from; row < to; row++) {
                    starts[row + 1] = found.list(row, lister);
                  }
                }));
    accumulate(starts);

    int[] columns = new int[starts[rowCount]];
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) ->
            finders.lend(
                found -> {
                  for (int row = from; row < to; row++) {
                    found.sortInto(found.list(row, lister), columns, starts[row]);
                  }
                }));
    return new Sparsity(columnCount, starts, columns);
  }

  /** Builds a pattern from rows that are already in order. */
  public static Sparsity ofSorted(int rowCount, int columnCount, SortedRows rows, Workers workers) {
    int[] starts = new int[rowCount + 1];
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            starts[row + 1] = rows.length(row);
          }
        });
    accumulate(starts);
    int[] columns = new int[starts[rowCount]];
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            rows.write(row, columns, starts[row]);
          }
        });
    return new Sparsity(columnCount, starts, columns);
  }

  /** Replaces the length of each row, which is stored after its start, by the next start. */
  static void accumulate(int[] starts) {
    for (int row = 0; row + 1 < starts.length; row++) {
      if (starts[row + 1] > Integer.MAX_VALUE - 16 - starts[row]) {
        throw new OutOfMemoryError("a sparse matrix holds at most 2^31 entries");
      }
      starts[row + 1] += starts[row];
    }
  }

  /** The pattern without the columns from {@code count} on. */
  public Sparsity leadingColumns(int count, Workers workers) {
    return ofSorted(
        rowCount(),
        count,
        new SortedRows() {
          @Override
          public int length(int row) {
            int found = Arrays.binarySearch(columns, starts[row], starts[row + 1], count);
            return (found >= 0 ? found : -found - 1) - starts[row];
          }

          @Override
          public void write(int row, int[] target, int at) {
            System.arraycopy(columns, starts[row], target, at, length(row));
          }
        },
        workers);
  }

  /** The same rows as part of a wider matrix. */
  public Sparsity widenedTo(int count) {
    return new Sparsity(count, starts, columns);
  }

  /** Whether a row has the same columns as the one before it. */
  public boolean repeatsPreviousRow(int row) {
    return Arrays.equals(
        columns, starts[row - 1], starts[row], columns, starts[row], starts[row + 1]);
  }

  /** The transpose of the listed rows, which must not repeat a column. */
  public static Sparsity transposeOf(int rowCount, int columnCount, RowLister lister) {
    int[] starts = new int[columnCount + 1];
    IntConsumer count = column -> starts[column + 1]++;
    for (int row = 0; row < rowCount; row++) {
      lister.list(row, count);
    }
    for (int column = 0; column < columnCount; column++) {
      starts[column + 1] += starts[column];
    }
    int[] next = Arrays.copyOf(starts, columnCount);
    int[] rows = new int[starts[columnCount]];
    int[] row = {0};
    IntConsumer place = column -> rows[next[column]++] = row[0];
    for (; row[0] < rowCount; row[0]++) {
      lister.list(row[0], place);
    }
    return new Sparsity(rowCount, starts, rows);
  }

  /** The transpose of a pattern that is given as compressed rows. */
  public static Sparsity transposeOf(int[] rowStarts, int[] columns, int columnCount) {
    int[] starts = new int[columnCount + 1];
    for (int column : columns) {
      starts[column + 1]++;
    }
    for (int column = 0; column < columnCount; column++) {
      starts[column + 1] += starts[column];
    }
    int[] next = Arrays.copyOf(starts, columnCount);
    int[] rows = new int[columns.length];
    for (int row = 0; row + 1 < rowStarts.length; row++) {
      for (int at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        rows[next[columns[at]]++] = row;
      }
    }
    return new Sparsity(rowStarts.length - 1, starts, rows);
  }

  public Sparsity transpose() {
    return transposeOf(starts, columns, columnCount);
  }

  public int rowCount() {
    return starts.length - 1;
  }

  public int columnCount() {
    return columnCount;
  }

  public int entryCount() {
    return columns.length;
  }

  /** The first entry of a row. */
  public int start(int row) {
    return starts[row];
  }

  /** One past the last entry of a row. */
  public int end(int row) {
    return starts[row + 1];
  }

  public int column(int entry) {
    return columns[entry];
  }

  /** The entry at a position, or a negative number if there is none. */
  public int find(int row, int column) {
    int at = starts[row];
    int length = starts[row + 1] - at;
    // A binary search without a branch, which the processor could not predict.
    for (int half = length >> 1; half > 0; half = length >> 1) {
      at += half & ((columns[at + half] - column - 1) >> 31);
      length -= half;
    }
    return length > 0 && columns[at] == column ? at : -1;
  }

  /** Whether it has every entry that another has. */
  public boolean covers(Sparsity other) {
    return IntStream.range(0, other.rowCount())
        .allMatch(
            row ->
                IntStream.range(other.start(row), other.end(row))
                    .allMatch(at -> find(row, other.column(at)) >= 0));
  }

  public void forEachColumn(int row, IntConsumer action) {
    for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
      action.accept(columns[entry]);
    }
  }

  /**
   * The product of one row with a vector. Each entry's value is at its index plus {@code shift}.
   */
  double rowTimes(int row, double[] values, int shift, double[] x) {
    // Two accumulators let the additions overlap.
    double even = 0;
    double odd = 0;
    int at = starts[row];
    int end = starts[row + 1];
    for (; at + 1 < end; at += 2) {
      even += values[at + shift] * x[columns[at]];
      odd += values[at + shift + 1] * x[columns[at + 1]];
    }
    return at < end ? even + odd + values[at + shift] * x[columns[at]] : even + odd;
  }

  Diagonals diagonals(Workers workers) {
    Diagonals known = diagonals;
    if (known == null) {
      known = new Diagonals(this, workers);
      diagonals = known;
    }
    return known;
  }

  private static final class DistinctColumns implements IntConsumer {
    private final int[] lastSeenIn;
    private int[] found = new int[64];
    private int count;
    private int mark;

    DistinctColumns(int columnCount) {
      lastSeenIn = new int[columnCount];
    }

    int list(int row, RowLister lister) {
      mark++;
      count = 0;
      lister.list(row, this);
      return count;
    }

    void sortInto(int size, int[] target, int at) {
      Arrays.sort(found, 0, size);
      System.arraycopy(found, 0, target, at, size);
    }

    @Override
    public void accept(int column) {
      if (lastSeenIn[column] != mark) {
        lastSeenIn[column] = mark;
        if (count == found.length) {
          found = Arrays.copyOf(found, 2 * count);
        }
        found[count++] = column;
      }
    }
  }
}
