package dev.quartet.numerics.internal.direct;

import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.dense.ArrayLoops;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The part of the LU factors that belongs to one front, and the triangular solves with it. */
final class FrontFactor {
  private static final double[] NONE = {};
  private static final PackedTriangle EMPTY = new PackedTriangle(0, 0, true);

  final FrontFactor[] children;

  /** The unknowns of its rows and columns: eliminated, then delayed, then the border. */
  int[] rows = {};

  int[] columns = {};
  int eliminated;
  int delayed;

  /** The Schur complement in column-major order. It is kept until the parent has assembled it. */
  double[] update = NONE;

  /** Where each row that is passed on ended up in the parent, after the parent's pivoting. */
  int[] rowsInParent = {};

  /** The right-hand side on this front's rows during a solve. */
  private double[] work = NONE;

  private double[] inversePivots = NONE;
  private PackedTriangle lower = EMPTY;

  /** Null for a symmetric front, whose U is D Lᵀ. */
  private @Nullable PackedTriangle upper;

  FrontFactor(FrontFactor[] children) {
    this.children = children;
  }

  int passedOn() {
    return rows.length - eliminated;
  }

  void store(DenseFront front, int eliminated, int delayed, boolean single, boolean symmetric) {
    this.eliminated = eliminated;
    this.delayed = delayed;
    int order = front.rows.length;
    rows = Arrays.equals(rows, front.rows) ? rows : front.rows;
    columns = Arrays.equals(rows, front.columns) ? rows : front.columns;
    if (!lower.fits(eliminated, order, single)) {
      work = new double[padded(order)];
      inversePivots = new double[eliminated];
      lower = new PackedTriangle(eliminated, order, single);
      upper = null;
    }
    lower.fill(front.values, front.stride, /* byColumns= */ true);
    if (symmetric) {
      upper = null;
    } else {
      upper = upper != null ? upper : new PackedTriangle(eliminated, order, single);
      upper.fill(front.values, front.stride, /* byColumns= */ false);
    }
    for (int j = 0; j < eliminated; j++) {
      inversePivots[j] = 1 / front.values[j * front.stride + j];
    }
    int rest = passedOn();
    update = front.pool.take(rest * rest);
    for (int j = 0; j < rest; j++) {
      int top = symmetric ? j : 0;
      System.arraycopy(
          front.values,
          (eliminated + j) * front.stride + eliminated + top,
          update,
          j * rest + top,
          rest - top);
    }
  }

  void dropUpdate(ArrayPool pool) {
    pool.release(update);
    update = NONE;
  }

  /** Forward substitution with L. The children must have done theirs. */
  void forward(ArrayLoops loops, double[] scales, double[] rightHandSide) {
    for (int i = 0; i < eliminated; i++) {
      work[i] = scales[rows[i]] * rightHandSide[rows[i]];
    }
    Arrays.fill(work, eliminated, work.length, 0);
    for (FrontFactor child : children) {
      child.passOn(work);
    }
    lower.solveForward(loops, work);
  }

  private void passOn(double[] parent) {
    for (int i = 0; i < rowsInParent.length; i++) {
      parent[rowsInParent[i]] += work[eliminated + i];
    }
  }

  /** Back substitution with U, given the solution for all columns that are passed to the parent. */
  void backward(ArrayLoops loops, double[] scratch, double[] solution) {
    for (int j = eliminated; j < columns.length; j++) {
      work[j] = solution[columns[j]];
    }
    if (upper == null) {
      lower.solveTransposed(loops, inversePivots, work, scratch);
    } else {
      upper.solveBackward(loops, inversePivots, work, scratch);
    }
    for (int j = 0; j < eliminated; j++) {
      solution[columns[j]] = work[j];
    }
  }
}
