package dev.quartet.numerics.internal.ode;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.List;

/**
 * Integrates y' = f(y) from 0 to 1 for a batch of small, stiff systems with common steps, by the
 * L-stable Rosenbrock method RODAS3 (Sandu et al.). It conserves linear invariants. Steps are
 * powers of a half, so that the result is a smooth function of the initial values nearly
 * everywhere.
 */
public final class Rosenbrock {
  private static final double GAMMA = 0.5;
  private static final double[][] ADVANCE = {{}, {0}, {2, 0}, {2, 0, 1}};
  private static final double[][] CARRY = {{}, {4}, {1, -1}, {1, -1, -8.0 / 3}};
  private static final int STEP_LIMIT = 50_000;

  private final int size;
  private final int lanes;
  private final Evaluator rates;
  private final Evaluator jacobian;
  private final double tolerance;
  private final double[] floors;
  private final double[][][] stages;
  private final double[][] trial;
  private final double[][] matrices;
  private final int[][] pivots;
  private final double[] column;

  /**
   * The equations, compiled once for any number of integrators.
   *
   * @param symbols the unknowns, one for each rate, and then the parameters
   */
  public record Equations(
      List<? extends Symbol> symbols, int size, Program rates, Program jacobian) {
    public static Equations of(List<? extends Symbol> symbols, List<Expression> rates) {
      return new Equations(
          symbols,
          rates.size(),
          new Program(rates),
          new Program(
              rates.stream()
                  .flatMap(rate -> symbols.stream().limit(rates.size()).map(rate::derivative))
                  .toList()));
    }
  }

  /**
   * Each step's error is limited to the tolerance times the sum of an unknown's size and its floor.
   * An unknown with a finite floor may not fall below 0 by more than that.
   */
  public Rosenbrock(Equations equations, int lanes, double tolerance, double[] floors) {
    size = equations.size;
    this.lanes = lanes;
    this.tolerance = tolerance;
    this.floors = floors.clone();
    rates = new Evaluator(equations.rates, equations.symbols, lanes);
    jacobian = new Evaluator(equations.jacobian, equations.symbols, lanes);
    stages = new double[ADVANCE.length][size][lanes];
    trial = new double[equations.symbols.size()][lanes];
    matrices = new double[lanes][size * size];
    pivots = new int[lanes][size];
    column = new double[size];
  }

  /** Advances {@code values[symbol][lane]} to time 1. Returns false if it fails. */
  public boolean integrate(double[][] values) {
    for (int i = size; i < trial.length; i++) {
      System.arraycopy(values[i], 0, trial[i], 0, lanes);
    }
    double step = 1;
    double done = 0;
    for (int count = 0; done < 1 && count < STEP_LIMIT && step > 1e-200; count++) {
      double error = attempt(values, step);
      if (error <= 1) {
        for (int i = 0; i < size; i++) {
          System.arraycopy(trial[i], 0, values[i], 0, lanes);
        }
        done += step;
        step *= error < 0.08 && (done % (2 * step) == 0 || step < 1e-15) ? 2 : 1;
      } else {
        step /= error < 8 ? 2 : 4;
      }
      step = Math.min(step, 1 - done);
    }
    return done >= 1;
  }

  /** Leaves the result in {@code trial}, and returns the error as a multiple of what is allowed. */
  private double attempt(double[][] values, double step) {
    factorise(values, step);
    for (int s = 0; s < stages.length; s++) {
      for (int i = 0; i < size; i++) {
        System.arraycopy(values[i], 0, trial[i], 0, lanes);
        for (int earlier = 0; earlier < s; earlier++) {
          Vectors.addTo(trial[i], ADVANCE[s][earlier], stages[earlier][i]);
        }
      }
      if (s != 1) {
        rates.run(trial);
      }
      for (int i = 0; i < size; i++) {
        System.arraycopy(rates.batch.output(i), 0, stages[s][i], 0, lanes);
        for (int earlier = 0; earlier < s; earlier++) {
          Vectors.addTo(stages[s][i], CARRY[s][earlier] / step, stages[earlier][i]);
        }
      }
      for (int lane = 0; lane < lanes; lane++) {
        substitute(lane, stages[s]);
      }
    }
    double worst = 0;
    for (int i = 0; i < size; i++) {
      double[] last = stages[stages.length - 1][i];
      Vectors.addTo(trial[i], 1, last);
      for (int lane = 0; lane < lanes; lane++) {
        double error =
            Math.max(Math.abs(last[lane]), Math.min(0, values[i][lane]) - trial[i][lane]);
        double magnitude =
            Math.max(values[i][lane], trial[i][lane]) * (values[i][lane] > 0 ? 1 : 0);
        worst = Math.max(worst, error / (tolerance * (floors[i] + magnitude)));
      }
    }
    return worst;
  }

  private void factorise(double[][] values, double step) {
    jacobian.run(values);
    for (int entry = 0; entry < size * size; entry++) {
      double[] slopes = jacobian.batch.output(entry);
      double diagonal = entry % (size + 1) == 0 ? 1 / (GAMMA * step) : 0;
      for (int lane = 0; lane < lanes; lane++) {
        matrices[lane][entry] = diagonal - slopes[lane];
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      eliminate(matrices[lane], pivots[lane]);
    }
  }

  private void eliminate(double[] matrix, int[] swaps) {
    for (int k = 0; k < size; k++) {
      int best = k;
      for (int row = k + 1; row < size; row++) {
        // A diagonal that is not tiny is kept, as the rows are in different units.
        best =
            floors[row] < Double.POSITIVE_INFINITY
                    && Math.abs(matrix[row * size + k]) > 100 * Math.abs(matrix[best * size + k])
                ? row
                : best;
      }
      swaps[k] = best;
      for (int j = k; j < size && best != k; j++) {
        double held = matrix[k * size + j];
        matrix[k * size + j] = matrix[best * size + j];
        matrix[best * size + j] = held;
      }
      for (int row = k + 1; row < size; row++) {
        double factor = matrix[row * size + k] / matrix[k * size + k];
        matrix[row * size + k] = factor;
        for (int j = k + 1; j < size && factor != 0; j++) {
          matrix[row * size + j] -= factor * matrix[k * size + j];
        }
      }
    }
  }

  private void substitute(int lane, double[][] vector) {
    double[] matrix = matrices[lane];
    for (int i = 0; i < size; i++) {
      column[i] = vector[i][lane];
    }
    for (int k = 0; k < size; k++) {
      double value = column[pivots[lane][k]];
      column[pivots[lane][k]] = column[k];
      column[k] = value;
      for (int row = k + 1; row < size; row++) {
        column[row] -= matrix[row * size + k] * value;
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      double sum = column[row];
      for (int j = row + 1; j < size; j++) {
        sum -= matrix[row * size + j] * column[j];
      }
      column[row] = sum / matrix[row * size + row];
      vector[row][lane] = column[row];
    }
  }

  private static final class Evaluator {
    final Program.Batch batch;
    private final int[] sources;

    Evaluator(Program program, List<? extends Symbol> symbols, int lanes) {
      batch = program.newBatch(lanes);
      sources = program.inputs().stream().mapToInt(symbols::indexOf).toArray();
    }

    void run(double[][] values) {
      for (int i = 0; i < sources.length; i++) {
        System.arraycopy(values[sources[i]], 0, batch.input(i), 0, values[0].length);
      }
      batch.run();
    }
  }
}
