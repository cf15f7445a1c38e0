package dev.quartet.physics.thermal.internal.view;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;

/** Area times view factor for every pair of facets. Only half is kept, so reciprocity is exact. */
public final class ExchangeAreas {
  /** The rows are summed in this many parts however many threads there are. */
  private static final int PARTS = 8;

  final float[][] rows;
  final double unit;

  /** Takes the rows over. Row i has the entries up to its diagonal, as multiples of a unit. */
  ExchangeAreas(float[][] rows, double unit) {
    this.rows = rows;
    this.unit = unit;
  }

  public static double bytes(int facets) {
    return 2.0 * facets * facets;
  }

  public double[] times(double[] x, Workers workers) {
    double[][] sums = new double[rows.length > 256 ? PARTS : 1][rows.length];
    workers.forEach(
        sums.length,
        part -> {
          for (int i = part; i < rows.length; i += sums.length) {
            addRow(rows[i], x, sums[part]);
          }
        });
    double[] product = new double[rows.length];
    Arrays.stream(sums).forEach(sum -> Vectors.addTo(product, unit, sum));
    return product;
  }

  private static void addRow(float[] row, double[] x, double[] sums) {
    int i = row.length - 1;
    double own = x[i];
    double sum = row[i] * own;
    for (int j = 0; j < i; j++) {
      sum += row[j] * x[j];
      sums[j] += row[j] * own;
    }
    sums[i] += sum;
  }
}
