package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;

/** Accelerates the fixed-point iteration x = H(x) of a partitioned coupling. */
public interface Accelerator {
  /**
   * What it keeps from earlier time steps.
   *
   * @param factor Aitken's last relaxation factor
   * @param columns those of IQN-ILS, newest first
   */
  record History(Stage.Acceleration method, double factor, List<Column> columns) {}

  /**
   * The differences of the residual and of H(x) between two iterations, and their age in time
   * steps.
   */
  record Column(Doubles residual, Doubles result, int age) {}

  default History history() {
    return new History(Stage.Acceleration.CONSTANT, 0, List.of());
  }

  /** Restores the history of an accelerator of the same method. */
  default void restore(History history) {}

  /** Starts a new solve. {@code alike} says whether its H is similar to the last one. */
  default void begin(boolean alike) {}

  /** Returns the next guess, given {@code result = H(guess)}. Norms use the weights. */
  double[] next(double[] guess, double[] result, double[] weights);

  /** Records the iteration that converged. */
  default void end(double[] guess, double[] result) {}

  static Accelerator of(Stage.Acceleration kind, Stage.CouplingOptions options) {
    return switch (kind) {
      case IQN_ILS -> new IqnIlsAcceleration(options.relaxation(), options.reuse());
      case AITKEN -> new AitkenAcceleration(options.relaxation());
      case CONSTANT -> (guess, result, weights) -> relaxed(guess, result, options.relaxation());
    };
  }

  static double[] relaxed(double[] guess, double[] result, double factor) {
    return Vectors.plus(guess, factor, Vectors.minus(result, guess));
  }
}
