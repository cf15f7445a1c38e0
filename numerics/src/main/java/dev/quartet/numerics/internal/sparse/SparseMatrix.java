package dev.quartet.numerics.internal.sparse;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** An immutable matrix in compressed sparse row (CSR) format. */
public final class SparseMatrix {
  private static final int ROWS_PER_TASK = 8192;

  private final Sparsity sparsity;
  private final double[] values;

  /** Wraps the values without copying them. The caller must not modify them afterwards. */
  public SparseMatrix(Sparsity sparsity, double[] values) {
    this.sparsity = sparsity;
    this.values = values;
  }

  public Sparsity sparsity() {
    return sparsity;
  }

  public int rowCount() {
    return sparsity.rowCount();
  }

  public int columnCount() {
    return sparsity.columnCount();
  }

  public Doubles values() {
    return Doubles.adopt(values);
  }

  public double value(int entry) {
    return values[entry];
  }

  public double get(int row, int column) {
    int entry = sparsity.find(row, column);
    return entry < 0 ? 0 : values[entry];
  }

  public double[] diagonal(Workers workers) {
    double[] diagonal = new double[rowCount()];
    workers.forRanges(
        diagonal.length,
        ROWS_PER_TASK,
        (from, to) -> {
          // The diagonal entry is usually at the same position as in the previous row.
          for (int row = from, place = 0; row < to; row++) {
            int guess = sparsity.start(row) + place;
            int entry =
                guess < sparsity.end(row) && sparsity.column(guess) == row
                    ? guess
                    : sparsity.find(row, row);
            diagonal[row] = entry < 0 ? 0 : values[entry];
            place = Math.max(0, entry - sparsity.start(row));
          }
        });
    return diagonal;
  }

  public double rowSum(int row) {
    double sum = 0;
    for (int entry = sparsity.start(row), end = sparsity.end(row); entry < end; entry++) {
      sum += values[entry];
    }
    return sum;
  }

  public PackedMatrix.Exact packed(Workers workers) {
    return new PackedMatrix.Exact(sparsity, values, workers);
  }

  /** A multiple of it in single precision. */
  public PackedMatrix rounded(double factor, Workers workers) {
    return new PackedMatrix.Rounded(sparsity, factor, values, workers);
  }

  /**
   * The Kronecker product with an identity, which applies this matrix to each of several
   * interleaved components.
   */
  public SparseMatrix perComponent(int components) {
    if (components == 1) {
      return this;
    }
    Triplets entries = new Triplets();
    for (int row = 0; row < rowCount(); row++) {
      for (int entry = sparsity.start(row); entry < sparsity.end(row); entry++) {
        for (int c = 0; c < components; c++) {
          entries.add(row * components + c, sparsity.column(entry) * components + c, values[entry]);
        }
      }
    }
    return entries.toMatrix(rowCount() * components, columnCount() * components);
  }

  public SparseMatrix times(SparseMatrix right) {
    return new StackedProduct(List.of(sparsity), List.of(right), Workers.SERIAL).of(List.of(this));
  }

  public SparseMatrix times(double factor) {
    return new SparseMatrix(sparsity, Vectors.times(factor, values));
  }

  /**
   * Some rows, without their zeros.
   *
   * @param renumbering gives an entry's new column from its row and column, in the same order; or
   *     -1 to drop it
   */
  public SparseMatrix select(
      int[] rows, int columnCount, IntBinaryOperator renumbering, Workers workers) {
    int[] starts = new int[rows.length + 1];
    workers.forRanges(
        rows.length,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int entry = sparsity.start(rows[i]); entry < sparsity.end(rows[i]); entry++) {
              starts[i + 1] +=
                  values[entry] != 0 && renumbering.applyAsInt(rows[i], sparsity.column(entry)) >= 0
                      ? 1
                      : 0;
            }
          }
        });
    for (int i = 0; i < rows.length; i++) {
      starts[i + 1] += starts[i];
    }
    int[] columns = new int[starts[rows.length]];
    double[] kept = new double[columns.length];
    workers.forRanges(
        rows.length,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int entry = sparsity.start(rows[i]), next = starts[i];
                next < starts[i + 1];
                entry++) {
              columns[next] = renumbering.applyAsInt(rows[i], sparsity.column(entry));
              kept[next] = values[entry];
              next += kept[next] != 0 && columns[next] >= 0 ? 1 : 0;
            }
          }
        });
    return new SparseMatrix(new Sparsity(columnCount, starts, columns), kept);
  }

  /** The entries of a pattern that {@link Sparsity#leadingColumns} has made from this one's. */
  public SparseMatrix leadingColumns(Sparsity leading, Workers workers) {
    double[] kept = new double[leading.entryCount()];
    workers.forRanges(
        rowCount(),
        ROWS_PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            System.arraycopy(
                values,
                sparsity.start(row),
                kept,
                leading.start(row),
                leading.end(row) - leading.start(row));
          }
        });
    return new SparseMatrix(leading, kept);
  }

  public SparseMatrix transpose() {
    Triplets entries = new Triplets();
    for (int row = 0; row < rowCount(); row++) {
      for (int entry = sparsity.start(row); entry < sparsity.end(row); entry++) {
        entries.add(sparsity.column(entry), row, values[entry]);
      }
    }
    return entries.toMatrix(columnCount(), rowCount());
  }

  public double[] times(double[] x, Workers workers) {
    double[] product = new double[rowCount()];
    workers.forRanges(
        product.length,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            product[row] = sparsity.rowTimes(row, values, 0, x);
          }
        });
    return product;
  }

  /** |A| |x|: the size of each row's terms before they cancel. */
  public double[] magnitudeTimes(double[] x, Workers workers) {
    double[] product = new double[rowCount()];
    workers.forRanges(
        product.length,
        ROWS_PER_TASK,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double sum = 0;
            for (int entry = sparsity.start(row), end = sparsity.end(row); entry < end; entry++) {
              sum += Math.abs(values[entry] * x[sparsity.column(entry)]);
            }
            product[row] = sum;
          }
        });
    return product;
  }

  /** The rows that have only a diagonal entry, such as Dirichlet rows. */
  public BitSet diagonalRows() {
    BitSet diagonalRows = new BitSet();
    for (int row = 0; row < rowCount(); row++) {
      int at = sparsity.start(row);
      while (at < sparsity.end(row) && (value(at) == 0 || sparsity.column(at) == row)) {
        at++;
      }
      if (at == sparsity.end(row) && get(row, row) != 0) {
        diagonalRows.set(row);
      }
    }
    return diagonalRows;
  }
}
