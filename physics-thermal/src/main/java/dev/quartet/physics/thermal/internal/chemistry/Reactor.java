package dev.quartet.physics.thermal.internal.chemistry;

import dev.quartet.model.internal.physics.Constants;
import dev.quartet.numerics.internal.ode.Rosenbrock;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Integrates one material's reactions over a time step, for a batch of points at a time. */
final class Reactor {
  private static final int POINTS = 16;
  private static final double TOLERANCE = 1e-6;

  /** The absolute tolerance of a concentration, as a share of the largest. */
  private static final double FLOOR = 1e-6;

  /**
   * The derivative with respect to temperature is a finite difference, with this relative
   * increment.
   */
  private static final double RELATIVE_INCREMENT = 1e-7;

  /**
   * Values at every point of the mesh, which a step moves on: each species and then the heat
   * released, with their derivatives by the temperature at the end.
   */
  record Columns(List<double[]> amounts, List<double[]> slopes) {}

  private final int size;
  private final double threshold;
  private final double absoluteZero;
  private final WorkspacePool<Rosenbrock> integrators;
  private final Workers workers;

  Reactor(Mechanism mechanism, double scale, Constants constants, Workers workers) {
    this.workers = workers;
    size = mechanism.species().size();
    absoluteZero = constants.absoluteZero();
    threshold =
        mechanism.keys().find(Mechanism.THRESHOLD).orElse(Double.NEGATIVE_INFINITY) - absoluteZero;
    Rosenbrock.Equations equations = mechanism.equations(scale);
    double[] floors =
        IntStream.range(0, size + 2)
            .mapToDouble(i -> i < size ? FLOOR * scale : Double.POSITIVE_INFINITY)
            .toArray();
    integrators =
        new WorkspacePool<>(() -> new Rosenbrock(equations, 2 * POINTS, TOLERANCE, floors));
  }

  /** Where the integration fails, as it may far from a solution, the heat released is NaN. */
  void react(int[] points, double[] from, double[] to, double duration, Columns columns) {
    workers.forRanges(
        points.length,
        8 * POINTS,
        (first, end) ->
            integrators.lend(
                integrator -> {
                  double[][] values = new double[size + 4][2 * POINTS];
                  for (int start = first; start < end; start += POINTS) {
                    int[] batch = Arrays.copyOfRange(points, start, Math.min(end, start + POINTS));
                    if (load(batch, from, to, duration, columns, values)) {
                      unload(batch, to, integrator.integrate(values), values, columns);
                    }
                  }
                }));
  }

  /**
   * Restricts the step to the part above the threshold temperature. Returns whether any point has
   * such a part.
   */
  private boolean load(
      int[] batch,
      double[] from,
      double[] to,
      double duration,
      Columns columns,
      double[][] values) {
    boolean active = false;
    for (int lane = 0; lane < 2 * POINTS; lane++) {
      int point = batch[Math.min(lane / 2, batch.length - 1)];
      double start = absolute(from[point]);
      double end = absolute(to[point]) * (1 + RELATIVE_INCREMENT * (lane % 2));
      double share =
          Math.min(start, end) >= threshold
              ? 1
              : Math.max(start, end) <= threshold
                  ? 0
                  : (Math.max(start, end) - threshold) / Math.abs(end - start);
      for (int i = 0; i < size; i++) {
        values[i][lane] = columns.amounts.get(i)[point];
      }
      values[size][lane] = 0;
      values[size + 1][lane] = Math.max(start, threshold);
      values[size + 2][lane] = Math.max(end, threshold) - Math.max(start, threshold);
      values[size + 3][lane] = share * duration;
      active |= share > 0;
    }
    return active;
  }

  private void unload(
      int[] batch, double[] to, boolean reached, double[][] values, Columns columns) {
    for (int k = 0; k < batch.length; k++) {
      for (int i = 0; i <= size; i++) {
        double value = reached ? values[i][2 * k] : Double.NaN;
        columns.amounts.get(i)[batch[k]] = i < size ? Math.max(0, value) : value;
        columns.slopes.get(i)[batch[k]] =
            (values[i][2 * k + 1] - value) / (RELATIVE_INCREMENT * absolute(to[batch[k]]));
      }
    }
  }

  /** An iteration may stray below absolute zero; a solution that does is refused elsewhere. */
  private double absolute(double temperature) {
    return Math.max(1e-3, temperature - absoluteZero);
  }
}
