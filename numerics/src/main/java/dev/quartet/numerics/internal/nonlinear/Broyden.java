package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Broyden's updates of an inverse Jacobian, kept as factors I + u sᵀ. */
final class Broyden {
  private record Update(Doubles correction, Doubles step) {}

  private final double[] weights;
  private final List<Update> updates = new ArrayList<>();

  /** Steps are measured after multiplying them by the weights. */
  Broyden(double[] weights) {
    this.weights = weights;
  }

  /**
   * Updates the inverse Jacobian from the last step, and returns the next step.
   *
   * @param proposed the step that was last returned
   * @param taken the step that was actually taken
   * @param plain the next step according to the first Jacobian
   */
  double[] next(double[] proposed, double[] taken, double[] plain) {
    double[] next = plain.clone();
    updates.forEach(update -> apply(update, next));
    double[] response = Vectors.minus(proposed, next);
    double overlap = Vectors.dot(taken, response, weights);
    if (Math.abs(overlap) > 1e-6 * Vectors.dot(taken, taken, weights)) {
      updates.add(
          new Update(
              Doubles.adopt(Vectors.times(1 / overlap, Vectors.minus(taken, response))),
              Doubles.copyOf(taken)));
      apply(updates.get(updates.size() - 1), next);
    }
    return next;
  }

  private void apply(Update update, double[] vector) {
    Vectors.addTo(
        vector, Vectors.dot(update.step.toArray(), vector, weights), update.correction.toArray());
  }
}
