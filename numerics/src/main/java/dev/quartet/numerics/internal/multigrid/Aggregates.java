package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Groups of unknowns that are strongly tied, each of which becomes one of the next coarser level.
 */
final class Aggregates {
  /**
   * A tie is strong if it is this share of the row's strongest. On a stretched brick, those that
   * should not count reach a quarter.
   */
  private static final float STRONG = 0.3f;

  /** Four thirds over the spectral radius, which for such scaled stencils is from 1.5 to 2. */
  private static final double DAMPING = 0.78;

  private static final int FREE = -1;

  private final FloatMatrix matrix;
  private final int[] kinds;
  private final float[] smooth;

  /** For each row, what a tie must exceed; infinite if smoothing alone deals with the row. */
  private final float[] thresholds;

  private final int[] groups;
  private final IntList roots = new IntList();

  /**
   * @param kinds only unknowns of one kind are grouped; none of a negative kind
   * @param smooth the vector that the matrix all but annihilates
   */
  Aggregates(FloatMatrix matrix, int[] kinds, float[] smooth, Workers workers) {
    this.matrix = matrix;
    this.kinds = kinds;
    this.smooth = smooth;
    thresholds = new float[kinds.length];
    workers.forRanges(
        kinds.length,
        FloatMatrix.PER_TASK,
        (from, to) -> IntStream.range(from, to).forEach(row -> thresholds[row] = threshold(row)));
    groups = new int[kinds.length];
    Arrays.fill(groups, FREE);
    for (int row = 0; row < kinds.length; row++) {
      if (isOpen(row) && strongestGroup(row, groups) == FREE) {
        startGroup(row);
      }
    }
    int[] cores = groups.clone();
    for (int row = 0; row < kinds.length; row++) {
      if (isOpen(row)) {
        groups[row] = strongestGroup(row, cores);
      }
    }
  }

  int count() {
    return roots.size();
  }

  int[] coarseKinds() {
    return IntStream.range(0, count()).map(group -> kinds[roots.get(group)]).toArray();
  }

  /** Constant on each group, then smoothed by a Jacobi step along the strong ties. */
  FloatMatrix prolongation(Workers workers) {
    return FloatMatrix.of(
        kinds.length,
        count(),
        (row, sum) -> {
          double strong = 0;
          double excess = 0;
          for (int at = matrix.starts[row], end = matrix.starts[row + 1]; at < end; at++) {
            int column = matrix.columns[at];
            excess += kinds[column] == kinds[row] ? matrix.values[at] * smooth[column] : 0;
            if (isStrong(row, at)) {
              float tie = tie(row, at);
              strong += tie;
              if (groups[column] != FREE) {
                sum.add(groups[column], tie);
              }
            }
          }
          sum.scale(DAMPING * smooth[row] / (strong + Math.max(0, excess)));
          if (groups[row] != FREE) {
            sum.add(groups[row], (1 - DAMPING) * smooth[row]);
          }
        },
        workers);
  }

  private float tie(int row, int at) {
    int column = matrix.columns[at];
    return column != row && kinds[column] == kinds[row] ? -matrix.values[at] * smooth[column] : 0;
  }

  /**
   * A row on the boundary has half the elements of its neighbour, and so overrates the tie by two.
   */
  private boolean isStrong(int row, int at) {
    float tie = tie(row, at);
    int column = matrix.columns[at];
    return tie > thresholds[row]
        && (tie > 2 * thresholds[row] || -matrix.values[at] * smooth[row] > thresholds[column]);
  }

  private float threshold(int row) {
    float strongest = 0;
    float total = 0;
    for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      strongest = Math.max(strongest, tie(row, at));
      total += tie(row, at);
    }
    // The diagonal is 1. Where it outweighs the ties, as in a short time step, no error is smooth.
    return kinds[row] >= 0 && total > 0.2f * smooth[row]
        ? STRONG * strongest
        : Float.POSITIVE_INFINITY;
  }

  private boolean isOpen(int row) {
    return groups[row] == FREE && thresholds[row] < Float.POSITIVE_INFINITY;
  }

  private int strongestGroup(int row, int[] among) {
    int group = FREE;
    float strongest = thresholds[row];
    for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      if (among[matrix.columns[at]] != FREE && tie(row, at) > strongest && isStrong(row, at)) {
        strongest = tie(row, at);
        group = among[matrix.columns[at]];
      }
    }
    return group;
  }

  private void startGroup(int root) {
    groups[root] = roots.size();
    for (int at = matrix.starts[root]; at < matrix.starts[root + 1]; at++) {
      if (isStrong(root, at)) {
        groups[matrix.columns[at]] = roots.size();
      }
    }
    roots.add(root);
  }
}
