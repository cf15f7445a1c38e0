package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.model.internal.setup.Stage;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The interface quasi-Newton method with an inverse Jacobian from least squares (IQN-ILS). It
 * cancels the residual with a combination of earlier changes in it, and moves the result likewise.
 */
final class IqnIlsAcceleration implements Accelerator {
  private static final int COLUMN_LIMIT = 60;

  /** A column is dropped if newer ones explain all but this share of it. */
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
  public void learn(History history) {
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
    // Gram-Schmidt on the residual columns; doing the same to the result columns spares a
    // back-substitution.
    List<double[]> directions = new ArrayList<>();
    List<double[]> responses = new ArrayList<>();
    for (Iterator<Column> each = columns.iterator(); each.hasNext(); ) {
      Column column = each.next();
      double[] direction = column.residual().toArray();
      double[] response = column.result().toArray();
      double whole = length(direction, weights);
      for (int i = 0; i < directions.size(); i++) {
        double overlap = Vectors.dot(direction, directions.get(i), weights);
        Vectors.addTo(direction, -overlap, directions.get(i));
        Vectors.addTo(response, -overlap, responses.get(i));
      }
      double fresh = length(direction, weights);
      if (fresh > FILTER * whole && directions.size() < COLUMN_LIMIT) {
        directions.add(Vectors.times(1 / fresh, direction));
        responses.add(Vectors.times(1 / fresh, response));
      } else {
        each.remove();
      }
    }
    if (directions.isEmpty()) {
      return Accelerator.relaxed(guess, result, relaxation);
    }
    double[] next = result.clone();
    for (int i = 0; i < directions.size(); i++) {
      Vectors.addTo(next, -Vectors.dot(residual, directions.get(i), weights), responses.get(i));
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

  private static double length(double[] vector, double[] weights) {
    return Math.sqrt(Vectors.dot(vector, vector, weights));
  }
}
