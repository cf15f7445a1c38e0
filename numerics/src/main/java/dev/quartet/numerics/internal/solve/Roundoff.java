package dev.quartet.numerics.internal.solve;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.List;

/**
 * How finely floating point can resolve each field. That follows from the largest terms in its
 * equations and not from its own size: a fluid at rest has a velocity that is all noise.
 */
public final class Roundoff {
  private static final double RELATIVE = 1e-14;

  private Roundoff() {}

  /**
   * The noise in each segment.
   *
   * @param jacobian with a column for each unknown and then for each input
   * @param state the unknowns and then the inputs
   */
  public static double[] of(
      SparseMatrix jacobian, double[] state, List<Segment> segments, Workers workers) {
    double[] terms = jacobian.magnitudeTimes(state, workers);
    double[] reach = new double[terms.length];
    double[] diagonal = new double[terms.length];
    workers.forRanges(
        terms.length,
        8192,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            diagonal[i] = Math.abs(jacobian.get(i, i));
            reach[i] =
                diagonal[i] > 0 ? terms[i] / diagonal[i] : reachOfReaction(jacobian, i, terms);
          }
        });
    return segments.stream().mapToDouble(segment -> RELATIVE * segment.rms(reach)).toArray();
  }

  /** The noise in a field of which nothing is known but its values. */
  public static double of(Segment segment, double[] values) {
    return RELATIVE * segment.rms(values);
  }

  /** A reaction balances the equations of the unknowns that it constrains. */
  private static double reachOfReaction(SparseMatrix jacobian, int unknown, double[] terms) {
    double balanced = 0;
    double leverage = 0;
    Sparsity sparsity = jacobian.sparsity();
    for (int at = sparsity.start(unknown); at < sparsity.end(unknown); at++) {
      int other = sparsity.column(at);
      double entry = other < terms.length ? Math.abs(jacobian.get(other, unknown)) : 0;
      if (entry > 0) {
        balanced += terms[other];
        leverage += entry;
      }
    }
    return leverage > 0 ? balanced / leverage : 0;
  }
}
