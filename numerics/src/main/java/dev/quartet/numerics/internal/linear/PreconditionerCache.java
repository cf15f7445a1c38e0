package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.UnaryOperator;

/**
 * Caches the last two results of a preconditioner, since Newton's method asks for each more than
 * once.
 */
final class PreconditionerCache {
  private record Estimate(Object rightHandSide, Doubles solution) {}

  private final Deque<Estimate> known = new ArrayDeque<>();

  double[] of(double[] rightHandSide, UnaryOperator<double[]> preconditioner) {
    for (Estimate estimate : known) {
      if (estimate.rightHandSide == rightHandSide) {
        return estimate.solution.toArray();
      }
    }
    double[] solution = preconditioner.apply(rightHandSide);
    known.addFirst(new Estimate(rightHandSide, Doubles.copyOf(solution)));
    if (known.size() > 2) {
      known.removeLast();
    }
    return solution;
  }

  void clear() {
    known.clear();
  }
}
