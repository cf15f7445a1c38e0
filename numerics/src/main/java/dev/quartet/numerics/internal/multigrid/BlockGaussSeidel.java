package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;

/**
 * The Gauss-Seidel smoother on 3 × 3 blocks, with the matrix in single precision. The rows are
 * divided into ranges, which are coloured so that those of one colour are not coupled and can be
 * relaxed in parallel. The result does not depend on the number of threads.
 */
final class BlockGaussSeidel {
  private static final int BLOCK = BlockRows.BLOCK;
  private static final int LEAST_ROWS_PER_RANGE = 1000;
  private static final int MOST_RANGES = 16;

  /** Keeps a diagonal block regular where the rigid-body modes of an aggregate are dependent. */
  private static final double SHIFT = 1e-9;

  private final Workers workers;
  private final int rowCount;
  private final int rowsPerRange;
  private final Range[] ranges;
  private final int[] colours;
  private final Sparsity rangesOfColour;

  /** The inverse of each diagonal block. An empty row has zeros, so its unknown stays 0. */
  final double[] inverses;

  /** {@code neighbours} lists the columns of each row's blocks, or more. */
  BlockGaussSeidel(BlockRows matrix, Sparsity.RowLister neighbours, Workers workers) {
    this.workers = workers;
    rowCount = matrix.rowCount();
    int count =
        Integer.highestOneBit(Math.max(1, Math.min(MOST_RANGES, rowCount / LEAST_ROWS_PER_RANGE)));
    rowsPerRange = (rowCount + count - 1) / count;
    int[] coupled = new int[count];
    int[] sizes = new int[count];
    workers.forRanges(
        rowCount,
        rowsPerRange,
        (from, to) -> {
          int[] found = new int[2];
          IntConsumer note =
              column -> {
                found[0] |= 1 << (column / rowsPerRange);
                found[1]++;
              };
          for (int row = from; row < to; row++) {
            neighbours.list(row, note);
          }
          coupled[from / rowsPerRange] = found[0];
          sizes[from / rowsPerRange] = found[1];
        });
    colours = colour(coupled);
    rangesOfColour =
        Sparsity.transposeOf(
            count,
            Arrays.stream(colours).max().orElse(0) + 1,
            (range, out) -> out.accept(colours[range]));
    inverses = new double[BLOCK * rowCount];
    ranges = new Range[count];
    workers.forRanges(
        rowCount,
        rowsPerRange,
        (from, to) ->
            ranges[from / rowsPerRange] = new Range(matrix, from, to, sizes[from / rowsPerRange]));
  }

  /** A greedy colouring. Each mask has a bit for each range that one is coupled to. */
  private static int[] colour(int[] coupled) {
    int[] colours = new int[coupled.length];
    for (int range = 0; range < coupled.length; range++) {
      int taken = 0;
      for (int other = 0; other < range; other++) {
        taken |= (((coupled[range] >> other) | (coupled[other] >> range)) & 1) << colours[other];
      }
      colours[range] = Integer.numberOfTrailingZeros(~taken);
    }
    return colours;
  }

  /** A forward sweep from zero, and the residual after it. Together they read each block once. */
  void forward(double[] rightHandSide, double[] x, double[] residual) {
    for (int colour = 0; colour < rangesOfColour.rowCount(); colour++) {
      forEachRange(colour, range -> range.forward(rightHandSide, x));
    }
    workers.forRanges(ranges.length, 1, (range, next) -> ranges[range].residual(x, residual));
  }

  void backward(double[] rightHandSide, double[] x) {
    for (int colour = rangesOfColour.rowCount() - 1; colour >= 0; colour--) {
      forEachRange(colour, range -> range.backward(rightHandSide, x));
    }
  }

  private void forEachRange(int colour, Consumer<Range> action) {
    int start = rangesOfColour.start(colour);
    workers.forRanges(
        rangesOfColour.end(colour) - start,
        1,
        (i, next) -> action.accept(ranges[rangesOfColour.column(start + i)]));
  }

  /** Consecutive rows, which one thread relaxes in order. */
  private final class Range {
    private final int from;
    private final int to;

    /** The blocks whose unknowns a forward sweep visits before the row, and after it. */
    private final Triangle lower;

    private final Triangle upper;
    private final double[] sum = new double[3];

    Range(BlockRows matrix, int from, int to, int blockCount) {
      this.from = from;
      this.to = to;
      lower = new Triangle(to - from, blockCount / 2);
      upper = new Triangle(to - from, blockCount / 2);
      BlockAccumulator blocks = new BlockAccumulator(rowCount);
      DMatrix3x3 diagonal = new DMatrix3x3();
      for (int row = from; row < to; row++) {
        matrix.addRow(row, blocks);
        split(row, blocks, diagonal);
        blocks.clear();
      }
    }

    private void split(int row, BlockAccumulator blocks, DMatrix3x3 diagonal) {
      int own = blocks.positionOf(row);
      double[] values = blocks.values;
      double scale =
          Math.abs(values[own])
              + Math.abs(values[own + 4])
              + Math.abs(values[own + 8])
              + Double.MIN_NORMAL;
      int colour = colours[row / rowsPerRange];
      for (int i = 0; i < blocks.size; i++) {
        int column = blocks.columns[i];
        int other = column >= from && column < to ? colour : colours[column / rowsPerRange];
        if (column != row) {
          (other < colour || (other == colour && column < row) ? lower : upper)
              .add(column, values, BLOCK * i, 1 / scale);
        }
      }
      lower.endRow(row - from, scale);
      upper.endRow(row - from, scale);
      for (int i = 0; i < BLOCK; i++) {
        double value = values[own + i] / scale;
        diagonal.unsafe_set(
            i / 3, i % 3, i % 4 != 0 ? value : value == 0 ? 1 : value * (1 + SHIFT));
      }
      CommonOps_DDF3.invert(diagonal, diagonal);
      for (int i = 0; i < BLOCK; i++) {
        inverses[BLOCK * row + i] =
            values[own + i / 3 * 4] == 0 ? 0 : diagonal.unsafe_get(i / 3, i % 3) / scale;
      }
    }

    void forward(double[] rightHandSide, double[] x) {
      for (int row = from; row < to; row++) {
        System.arraycopy(rightHandSide, 3 * row, sum, 0, 3);
        lower.subtractProduct(row - from, x, sum, 0);
        relax(row, x);
      }
    }

    void residual(double[] x, double[] residual) {
      Arrays.fill(residual, 3 * from, 3 * to, 0);
      for (int row = from; row < to; row++) {
        upper.subtractProduct(row - from, x, residual, 3 * row);
      }
    }

    void backward(double[] rightHandSide, double[] x) {
      for (int row = to - 1; row >= from; row--) {
        System.arraycopy(rightHandSide, 3 * row, sum, 0, 3);
        lower.subtractProduct(row - from, x, sum, 0);
        upper.subtractProduct(row - from, x, sum, 0);
        relax(row, x);
      }
    }

    private void relax(int row, double[] x) {
      for (int i = 0, at = BLOCK * row; i < 3; i++, at += 3) {
        x[3 * row + i] =
            inverses[at] * sum[0] + inverses[at + 1] * sum[1] + inverses[at + 2] * sum[2];
      }
    }
  }

  /** The blocks on one side of the diagonal. Each row is scaled, to fit single precision. */
  private static final class Triangle {
    private final int[] starts;
    private final double[] scales;
    private int[] columns;
    private float[] values;
    private int size;

    Triangle(int rowCount, int capacity) {
      starts = new int[rowCount + 1];
      scales = new double[rowCount];
      columns = new int[capacity];
      values = new float[BLOCK * capacity];
    }

    void add(int column, double[] blocks, int block, double factor) {
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, size + size / 4 + 16);
        values = Arrays.copyOf(values, BLOCK * columns.length);
      }
      for (int i = 0; i < BLOCK; i++) {
        values[BLOCK * size + i] = (float) (factor * blocks[block + i]);
      }
      columns[size++] = 3 * column;
    }

    void endRow(int row, double scale) {
      starts[row + 1] = size;
      scales[row] = scale;
    }

    void subtractProduct(int row, double[] vector, double[] target, int to) {
      double first = 0;
      double second = 0;
      double third = 0;
      for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
        int column = columns[entry];
        int at = BLOCK * entry;
        double x = vector[column];
        double y = vector[column + 1];
        double z = vector[column + 2];
        first += values[at] * x + values[at + 1] * y + values[at + 2] * z;
        second += values[at + 3] * x + values[at + 4] * y + values[at + 5] * z;
        third += values[at + 6] * x + values[at + 7] * y + values[at + 8] * z;
      }
      target[to] -= scales[row] * first;
      target[to + 1] -= scales[row] * second;
      target[to + 2] -= scales[row] * third;
    }
  }
}
