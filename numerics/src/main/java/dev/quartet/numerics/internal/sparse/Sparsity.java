package dev.quartet.numerics.internal.sparse;

import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Where a matrix has entries, row after row with columns ascending; equally, a graph. Immutable.
 */
public final class Sparsity {
  /** Lists the columns of a row, in any order and perhaps repeatedly. */
  public interface RowLister {
    void list(int row, IntConsumer columns);
  }

  private static final int ROWS_PER_TASK = 8192;

  private final int columnCount;
  private final int[] starts;
  private final int[] columns;

  Sparsity(int columnCount, int[] starts, int[] columns) {
    this.columnCount = columnCount;
    this.starts = starts;
    this.columns = columns;
  }

  public static Sparsity of(int rowCount, int columnCount, RowLister lister, Workers workers) {
    int[] starts = new int[rowCount + 1];
    int[][] parts = new int[(rowCount + ROWS_PER_TASK - 1) / ROWS_PER_TASK][];
    Spares<int[]> marks = new Spares<>(() -> new int[columnCount]);
    workers.forRanges(
        rowCount,
        ROWS_PER_TASK,
        (from, to) ->
            marks.lend(
                lastSeenIn -> {
                  DistinctColumns found = new DistinctColumns(lastSeenIn);
                  for (int row = from; row < to; row++) {
                    starts[row + 1] = found.addRow(row, lister);
                  }
                  parts[from / ROWS_PER_TASK] = found.columns.toArray();
                }));
    for (int row = 0; row < rowCount; row++) {
      if (starts[row + 1] > Integer.MAX_VALUE - 16 - starts[row]) {
        throw new OutOfMemoryError("a sparse matrix holds at most 2^31 entries");
      }
      starts[row + 1] += starts[row];
    }
    int[] columns = new int[starts[rowCount]];
    for (int part = 0; part < parts.length; part++) {
      System.arraycopy(parts[part], 0, columns, starts[part * ROWS_PER_TASK], parts[part].length);
    }
    return new Sparsity(columnCount, starts, columns);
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

  public Sparsity transpose() {
    return transposeOf(rowCount(), columnCount, this::forEachColumn);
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
    return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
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

  private static final class DistinctColumns implements IntConsumer {
    final IntList columns = new IntList();
    private final int[] lastSeenIn;
    private int mark;

    DistinctColumns(int[] lastSeenIn) {
      this.lastSeenIn = lastSeenIn;
    }

    int addRow(int row, RowLister lister) {
      int start = columns.size();
      mark = row + 1;
      lister.list(row, this);
      columns.sortFrom(start);
      return columns.size() - start;
    }

    @Override
    public void accept(int column) {
      if (lastSeenIn[column] != mark) {
        lastSeenIn[column] = mark;
        columns.add(column);
      }
    }
  }
}
