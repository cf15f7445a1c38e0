package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Aitken's dynamic relaxation: the factor comes from the secant through the last two residuals. */
final class AitkenAcceleration implements Accelerator {
  private final double initialFactor;
  private double factor;
  private double @Nullable [] lastResidual;

  AitkenAcceleration(double initialFactor) {
    this.initialFactor = initialFactor;
    factor = initialFactor;
  }

  @Override
  public History history() {
    return new History(Stage.Acceleration.AITKEN, factor, List.of());
  }

  @Override
  public void restore(History history) {
    factor = history.factor();
  }

  @Override
  public void begin(boolean alike) {
    lastResidual = null;
    factor = alike && factor > 0 ? Math.min(factor, 1) : initialFactor;
  }

  @Override
  public double[] next(double[] guess, double[] result, double[] weights) {
    double[] residual = Vectors.minus(result, guess);
    if (lastResidual != null) {
      double[] difference = Vectors.minus(residual, lastResidual);
      double secant =
          -factor
              * Vectors.dot(lastResidual, difference, weights)
              / Vectors.dot(difference, difference, weights);
      // A factor of zero would stay zero, and two equal residuals give no factor at all.
      factor = Double.isFinite(secant) && Math.abs(secant) > 1e-6 ? secant : initialFactor;
    }
    lastResidual = residual;
    return Accelerator.relaxed(guess, result, factor);
  }
}
