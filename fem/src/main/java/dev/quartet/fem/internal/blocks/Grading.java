package dev.quartet.fem.internal.blocks;

import java.util.Arrays;

/** Divides a length into cells that grow in a geometric series. */
public final class Grading {
  private Grading() {}

  /**
   * The shares of the length at which nodes lie, from 0 to 1.
   *
   * @param ratio the last cell's size over the first's
   * @param order 2 puts a node midway in each cell
   */
  public static double[] shares(int cells, double ratio, int order) {
    double[] shares = new double[order * cells + 1];
    for (int cell = 0; cell < cells; cell++) {
      double size = cells == 1 ? 1 : Math.pow(ratio, cell / (cells - 1.0));
      for (int step = 1; step <= order; step++) {
        shares[order * cell + step] = shares[order * cell] + size * step / order;
      }
    }
    double total = shares[order * cells];
    Arrays.setAll(shares, i -> shares[i] / total);
    return shares;
  }
}
