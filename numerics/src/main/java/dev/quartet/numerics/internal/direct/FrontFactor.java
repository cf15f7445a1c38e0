package dev.quartet.numerics.internal.direct;

import static dev.quartet.numerics.internal.dense.DenseKernel.RUN;
import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.dense.DenseKernel;

/** One front's share of the factors, and the triangular solves with it. */
final class FrontFactor {
  private static final double[] NONE = {};

  /** The unknowns of its rows and columns: eliminated, then delayed, then the border. */
  int[] rows = {};

  int[] columns = {};
  int eliminated;
  int delayed;

  /** The Schur complement, column after column, until the parent has summed it. */
  double[] update = NONE;

  /** Where each row that is passed on ended up in the parent, after the parent's pivoting. */
  int[] rowsInParent = {};

  /** The right-hand side on this front's rows during a solve. */
  double[] work = NONE;

  /** The eliminated columns, whole: L below the diagonal and U on and above it. */
  private double[] leading = NONE;

  /** The eliminated rows of the other columns. */
  private double[] trailing = NONE;

  int passedOn() {
    return rows.length - eliminated;
  }

  void store(DenseFront front, int eliminated, int delayed) {
    this.eliminated = eliminated;
    this.delayed = delayed;
    rows = front.rows;
    columns = front.columns;
    int order = rows.length;
    int rest = passedOn();
    leading = atLeast(leading, eliminated * order + RUN);
    trailing = atLeast(trailing, eliminated * rest + RUN);
    work = atLeast(work, order + RUN);
    update = new double[rest * rest];
    for (int j = 0; j < eliminated; j++) {
      System.arraycopy(front.values, j * front.stride, leading, j * order, order);
    }
    for (int j = 0; j < rest; j++) {
      int column = (eliminated + j) * front.stride;
      System.arraycopy(front.values, column, trailing, j * eliminated, eliminated);
      System.arraycopy(front.values, column + eliminated, update, j * rest, rest);
    }
  }

  void dropUpdate() {
    update = NONE;
  }

  /** Solves with L in {@link #work}. */
  void forward(DenseKernel kernel, double[] negated) {
    int order = rows.length;
    for (int first = 0; first < eliminated; first += RUN) {
      int end = Math.min(eliminated, first + RUN);
      for (int j = first; j < end; j++) {
        double value = work[j];
        negated[j - first] = -value;
        for (int i = j + 1; i < end; i++) {
          work[i] -= leading[j * order + i] * value;
        }
      }
      kernel.multiplyAdd(
          1,
          padded(order - end),
          end - first,
          negated,
          0,
          0,
          leading,
          first * order + end,
          order,
          work,
          end,
          0);
    }
  }

  /** Solves with U, given the solution on all columns that are passed on. */
  void backward(DenseKernel kernel, double[] negated, double[] solution) {
    int order = rows.length;
    for (int first = eliminated; first < order; first += RUN) {
      int count = Math.min(RUN, order - first);
      for (int j = 0; j < count; j++) {
        negated[j] = -solution[columns[first + j]];
      }
      kernel.multiplyAdd(
          1,
          padded(eliminated),
          count,
          negated,
          0,
          0,
          trailing,
          (first - eliminated) * eliminated,
          eliminated,
          work,
          0,
          0);
    }
    for (int first = padded(eliminated) - RUN; first >= 0; first -= RUN) {
      int end = Math.min(eliminated, first + RUN);
      for (int j = end - 1; j >= first; j--) {
        double value = work[j] / leading[j * order + j];
        solution[columns[j]] = value;
        negated[j - first] = -value;
        for (int i = first; i < j; i++) {
          work[i] -= leading[j * order + i] * value;
        }
      }
      kernel.multiplyAdd(
          1, first, end - first, negated, 0, 0, leading, first * order, order, work, 0, 0);
    }
  }

  private static double[] atLeast(double[] array, int length) {
    return array.length >= length ? array : new double[length];
  }
}
