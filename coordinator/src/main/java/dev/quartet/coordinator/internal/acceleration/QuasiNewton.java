package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The interface quasi-Newton method with an inverse Jacobian from least squares (IQN-ILS). It
 * cancels the residual with a combination of earlier changes in it, and moves the result likewise.
 */
final class QuasiNewton implements Accelerator {
  private static final int COLUMN_LIMIT = 60;

  /** A column is dropped if newer ones explain all but this share of it. */
  private static final double FILTER = 1e-3;

  /** How residual and result changed from one sweep to the next, and in which solve. */
  private record Column(Doubles residual, Doubles result, long solve) {}

  private final double relaxation;
  private final int reuse;

  /** Newest first. */
  private final Deque<Column> columns = new ArrayDeque<>();

  private long solves;
  private double @Nullable [] lastResidual;
  private double @Nullable [] lastResult;

  QuasiNewton(double relaxation, int reuse) {
    this.relaxation = relaxation;
    this.reuse = reuse;
  }

  @Override
  public void begin(boolean alike) {
    solves++;
    columns.removeIf(column -> !alike || column.solve < solves - reuse);
    lastResidual = null;
  }

  @Override
  public double[] next(double[] guess, double[] result, double[] weights) {
    double[] residual = learn(guess, result);
    // Gram-Schmidt on the residual columns; doing the same to the result columns spares a
    // back-substitution.
    List<double[]> directions = new ArrayList<>();
    List<double[]> responses = new ArrayList<>();
    for (Iterator<Column> each = columns.iterator(); each.hasNext(); ) {
      Column column = each.next();
      double[] direction = column.residual.toArray();
      double[] response = column.result.toArray();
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
    learn(guess, result);
  }

  private double[] learn(double[] guess, double[] result) {
    double[] residual = Vectors.minus(result, guess);
    if (lastResidual != null && lastResult != null) {
      columns.addFirst(
          new Column(
              Doubles.adopt(Vectors.minus(residual, lastResidual)),
              Doubles.adopt(Vectors.minus(result, lastResult)),
              solves));
    }
    lastResidual = residual;
    lastResult = result;
    return residual;
  }

  private static double length(double[] vector, double[] weights) {
    return Math.sqrt(Vectors.dot(vector, vector, weights));
  }
}
