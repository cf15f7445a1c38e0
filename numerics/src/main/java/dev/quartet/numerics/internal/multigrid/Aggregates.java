package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Groups strongly connected unknowns into aggregates. Each becomes one unknown of the next coarser
 * multigrid level.
 */
final class Aggregates {
  /**
   * A connection is strong if it exceeds this fraction of the row's strongest. On a stretched
   * hexahedron, those that should be weak reach a quarter.
   */
  private static final float STRONG = 0.3f;

  /**
   * The damping of the prolongation smoother: 4/3 over the spectral radius, which is from 1.5 to 2
   * for these scaled matrices.
   */
  private static final double DAMPING = 0.78;

  private static final int FREE = -1;

  private final FloatMatrix matrix;
  private final int[] kinds;
  private final float[] nearNullSpace;

  /**
   * For each row, the threshold of a strong connection; infinite if the smoother alone is enough
   * for the row.
   */
  private final float[] thresholds;

  private final int[] groups;
  private final IntList roots = new IntList();

  /**
   * Forms the aggregates.
   *
   * @param kinds only unknowns of the same kind are grouped, and none of a negative kind
   * @param nearNullSpace the near-null-space vector of the matrix
   */
  Aggregates(FloatMatrix matrix, int[] kinds, float[] nearNullSpace, Workers workers) {
    this.matrix = matrix;
    this.kinds = kinds;
    this.nearNullSpace = nearNullSpace;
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

  /**
   * The prolongation: constant on each aggregate, then smoothed by a Jacobi step along the strong
   * connections.
   */
  FloatMatrix prolongation(Workers workers) {
    return FloatMatrix.of(
        kinds.length,
        count(),
        (row, sum) -> {
          double strong = 0;
          double excess = 0;
          for (int at = matrix.starts[row], end = matrix.starts[row + 1]; at < end; at++) {
            int column = matrix.columns[at];
            excess += kinds[column] == kinds[row] ? matrix.values[at] * nearNullSpace[column] : 0;
            if (isStrong(row, at)) {
              float strength = strength(row, at);
              strong += strength;
              if (groups[column] != FREE) {
                sum.add(groups[column], strength);
              }
            }
          }
          sum.scale(DAMPING * nearNullSpace[row] / (strong + Math.max(0, excess)));
          if (groups[row] != FREE) {
            sum.add(groups[row], (1 - DAMPING) * nearNullSpace[row]);
          }
        },
        workers);
  }

  private float strength(int row, int at) {
    int column = matrix.columns[at];
    return column != row && kinds[column] == kinds[row]
        ? -matrix.values[at] * nearNullSpace[column]
        : 0;
  }

  /**
   * Whether a connection is strong. A boundary row has half the elements of its neighbour, so it
   * overestimates the strength by two.
   */
  private boolean isStrong(int row, int at) {
    float strength = strength(row, at);
    int column = matrix.columns[at];
    return strength > thresholds[row]
        && (strength > 2 * thresholds[row]
            || -matrix.values[at] * nearNullSpace[row] > thresholds[column]);
  }

  private float threshold(int row) {
    float strongest = 0;
    float total = 0;
    for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      strongest = Math.max(strongest, strength(row, at));
      total += strength(row, at);
    }
    // The diagonal is 1. Where it dominates the row, as in a short time step, no coarse correction
    // is needed.
    return kinds[row] >= 0 && total > 0.2f * nearNullSpace[row]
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
      if (among[matrix.columns[at]] != FREE && strength(row, at) > strongest && isStrong(row, at)) {
        strongest = strength(row, at);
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
