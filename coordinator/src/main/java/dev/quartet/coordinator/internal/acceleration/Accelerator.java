package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;

/** Speeds up the search for x = H(x). */
public interface Accelerator {
  /**
   * What it has learnt from earlier solves.
   *
   * @param columns newest first
   */
  record History(Stage.Acceleration method, double factor, List<Column> columns) {}

  /** How residual and result changed from one sweep to the next, and how many solves ago. */
  record Column(Doubles residual, Doubles result, int age) {}

  default History history() {
    return new History(Stage.Acceleration.CONSTANT, 0, List.of());
  }

  /** Takes up what one of its own kind has learnt. */
  default void learn(History history) {}

  /** Starts on a new H, which may be much like the last one that was solved. */
  default void begin(boolean alike) {}

  /** The next guess, given that H took a guess to a result. Norms use the weights. */
  double[] next(double[] guess, double[] result, double[] weights);

  /** Tells of the sweep that converged. */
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
