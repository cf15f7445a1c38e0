package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The interface quasi-Newton method with an inverse Jacobian from least squares (IQN-ILS, Degroote,
 * Bathe and Vierendeels, 2009). It finds the combination of earlier residual differences that best
 * cancels the residual, and applies the same combination to the results.
 */
final class IqnIlsAcceleration implements Accelerator {
  private static final int COLUMN_LIMIT = 60;

  /**
   * The QR filter drops a column if less than this share of it lies outside the span of the newer
   * ones.
   */
  private static final double FILTER = 1e-3;

  private final double relaxation;
  private final int reuse;

  /** Newest first. */
  private final List<Column> columns = new ArrayList<>();

  private double @Nullable [] lastResidual;
  private double @Nullable [] lastResult;

  IqnIlsAcceleration(double relaxation, int reuse) {
    this.relaxation = relaxation;
    this.reuse = reuse;
  }

  @Override
  public History history() {
    return new History(Stage.Acceleration.IQN_ILS, 0, List.copyOf(columns));
  }

  @Override
  public void restore(History history) {
    columns.addAll(history.columns());
  }

  @Override
  public void begin(boolean alike) {
    columns.replaceAll(column -> new Column(column.residual(), column.result(), column.age() + 1));
    columns.removeIf(column -> !alike || column.age() > reuse);
    lastResidual = null;
  }

  @Override
  public double[] next(double[] guess, double[] result, double[] weights) {
    double[] residual = observe(guess, result);

    FilteredLeastSquares fit =
        new FilteredLeastSquares(
            columns.stream().map(Column::residual).toList(), residual, weights);
    List<Integer> kept = fit.independentColumns(FILTER, COLUMN_LIMIT);
    List<Column> independent = kept.stream().map(columns::get).toList();
    columns.clear();
    columns.addAll(independent);
    if (kept.isEmpty()) {
      return Accelerator.relaxed(guess, result, relaxation);
    }
    double[] coefficients = fit.solve(kept);
    double[] next = result.clone();
    for (int i = 0; i < coefficients.length; i++) {
      Vectors.addTo(next, -coefficients[i], columns.get(i).result().toArray());
    }
    return next;
  }

  @Override
  public void end(double[] guess, double[] result) {
    observe(guess, result);
  }

  private double[] observe(double[] guess, double[] result) {
    double[] residual = Vectors.minus(result, guess);
    if (lastResidual != null && lastResult != null) {
      columns.add(
          0,
          new Column(
              Doubles.adopt(Vectors.minus(residual, lastResidual)),
              Doubles.adopt(Vectors.minus(result, lastResult)),
              0));
    }
    lastResidual = residual;
    lastResult = result;
    return residual;
  }
}
