package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Estimates the roundoff level of each field. It follows from the largest terms in the field's
 * equations and not from its own size: the velocity of a fluid at rest is all roundoff.
 */
public final class Roundoff {
  private static final double RELATIVE = 1e-14;

  /** The number of rows that are sampled in each field. Only the order of magnitude is needed. */
  private static final int SAMPLES = 600;

  private Roundoff() {}

  /**
   * The roundoff level of each segment.
   *
   * @param jacobian with a column for each unknown and then for each input
   * @param state the unknowns and then the inputs
   */
  public static double[] of(SparseMatrix jacobian, Doubles state, List<Segment> segments) {
    return segments.stream()
        .mapToDouble(segment -> RELATIVE * magnitude(jacobian, state, segment))
        .toArray();
  }

  /** The roundoff level of a field whose equations are not known. */
  public static double of(Segment segment, double[] values) {
    return RELATIVE * segment.rms(values);
  }

  private static double magnitude(SparseMatrix jacobian, Doubles state, Segment segment) {
    int count =
        Math.min(segment.size(), segment.kind() == Segment.Kind.REACTION ? SAMPLES / 8 : SAMPLES);
    SplittableRandom random = new SplittableRandom(0);
    double squares = 0;
    for (int i = 0; i < count; i++) {
      int row = segment.offset() + (count == segment.size() ? i : random.nextInt(segment.size()));
      double diagonal = Math.abs(jacobian.get(row, row));
      double magnitude =
          diagonal > 0
              ? terms(jacobian, state, row) / diagonal
              : magnitudeOfMultiplier(jacobian, state, row);
      squares += magnitude * magnitude;
    }
    return Math.sqrt(squares / Math.max(1, count));
  }

  /** The scale of a Lagrange multiplier, from the equations of the unknowns that it constrains. */
  private static double magnitudeOfMultiplier(SparseMatrix jacobian, Doubles state, int unknown) {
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
