package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.List;
import java.util.SplittableRandom;

/**
 * How finely floating point can resolve each field. That follows from the largest terms in its
 * equations and not from its own size: a fluid at rest has a velocity that is all noise.
 */
public final class Roundoff {
  private static final double RELATIVE = 1e-14;

  /** An order of magnitude is all that is needed, so about this many rows stand for a field. */
  private static final int SAMPLES = 600;

  private Roundoff() {}

  /**
   * The noise in each segment.
   *
   * @param jacobian with a column for each unknown and then for each input
   * @param state the unknowns and then the inputs
   */
  public static double[] of(SparseMatrix jacobian, Doubles state, List<Segment> segments) {
    return segments.stream()
        .mapToDouble(segment -> RELATIVE * reach(jacobian, state, segment))
        .toArray();
  }

  /** The noise in a field of which nothing is known but its values. */
  public static double of(Segment segment, double[] values) {
    return RELATIVE * segment.rms(values);
  }

  private static double reach(SparseMatrix jacobian, Doubles state, Segment segment) {
    int count =
        Math.min(segment.size(), segment.kind() == Segment.Kind.REACTION ? SAMPLES / 8 : SAMPLES);
    SplittableRandom random = new SplittableRandom(0);
    double squares = 0;
    for (int i = 0; i < count; i++) {
      int row = segment.offset() + (count == segment.size() ? i : random.nextInt(segment.size()));
      double diagonal = Math.abs(jacobian.get(row, row));
      double reach =
          diagonal > 0
              ? terms(jacobian, state, row) / diagonal
              : reachOfReaction(jacobian, state, row);
      squares += reach * reach;
    }
    return Math.sqrt(squares / Math.max(1, count));
  }

  /** A reaction balances the equations of the unknowns that it constrains. */
  private static double reachOfReaction(SparseMatrix jacobian, Doubles state, int unknown) {
    double balanced = 0;
    double leverage = 0;
    Sparsity sparsity = jacobian.sparsity();
    int stride = 1 + (sparsity.end(unknown) - sparsity.start(unknown)) / SAMPLES;
    for (int at = sparsity.start(unknown); at < sparsity.end(unknown); at += stride) {
      int other = sparsity.column(at);
      double entry = other < jacobian.rowCount() ? Math.abs(jacobian.get(other, unknown)) : 0;
      if (entry > 0) {
        balanced += terms(jacobian, state, other);
        leverage += entry;
      }
    }
    return leverage > 0 ? balanced / leverage : 0;
  }

  private static double terms(SparseMatrix jacobian, Doubles state, int row) {
    Sparsity sparsity = jacobian.sparsity();
    double sum = 0;
    for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
      sum += Math.abs(jacobian.value(at) * state.get(sparsity.column(at)));
    }
    return sum;
  }
}
