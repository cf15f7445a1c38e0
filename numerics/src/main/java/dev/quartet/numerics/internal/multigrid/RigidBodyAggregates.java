package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;

/**
 * Groups neighbouring bodies into larger ones, each of which moves rigidly on the next coarser
 * level. On the finest level a body is a mesh node, with one block of unknowns: its translation. An
 * aggregate has a second block: its rotation about its centre, times its radius.
 */
final class RigidBodyAggregates {
  /** Bodies are joined up to this multiple of the distance to their nearest neighbours. */
  private static final double FARTHEST = 2.6;

  /** Bodies are not joined if one is this many times stiffer. */
  private static final double CONTRAST = 50;

  private static final int FREE = -1;

  /** The bodies of one level. {@code radii} is empty if they are nodes. */
  static final class Bodies {
    final double[] centres;
    final double[] radii;

    Bodies(double[] centres, double[] radii) {
      this.centres = centres;
      this.radii = radii;
    }

    int blocksEach() {
      return radii.length == 0 ? 1 : 2;
    }

    double distance(int a, int b) {
      double x = centres[3 * a] - centres[3 * b];
      double y = centres[3 * a + 1] - centres[3 * b + 1];
      double z = centres[3 * a + 2] - centres[3 * b + 2];
      return Math.sqrt(x * x + y * y + z * z);
    }
  }

  private final BlockMatrix matrix;
  private final Bodies fine;
  private final int blocks;
  private final double[] stiffnesses;
  private final double[] nearest;
  private final int[] groups;
  private int count;
  final Bodies coarse;

  RigidBodyAggregates(BlockMatrix matrix, Bodies fine) {
    this.matrix = matrix;
    this.fine = fine;
    blocks = fine.blocksEach();
    int size = matrix.rowCount() / blocks;
    stiffnesses = new double[size];
    nearest = new double[size];
    for (int body = 0; body < size; body++) {
      measure(body);
    }
    groups = new int[size];
    Arrays.fill(groups, FREE);
    for (int body = 0; body < size; body++) {
      if (isOpen(body) && nearestGroup(body, groups) == FREE) {
        startGroup(body);
      }
    }
    int[] cores = groups.clone();
    for (int body = 0; body < size; body++) {
      if (isOpen(body)) {
        groups[body] = nearestGroup(body, cores);
      }
    }
    coarse = locate();
  }

  /** Whether a body's elements are so flat or long that it is joined in one direction only. */
  boolean isAnisotropic(int row) {
    int body = row / blocks;
    int strong = 0;
    for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      strong += isStrong(body, matrix.columns[at] / blocks) ? 1 : 0;
    }
    return strong <= 2 * blocks || 5 * strong < matrix.starts[row + 1] - matrix.starts[row];
  }

  int count() {
    return count;
  }

  private void measure(int body) {
    nearest[body] = Double.POSITIVE_INFINITY;
    for (int at = matrix.starts[blocks * body]; at < matrix.starts[blocks * body + 1]; at++) {
      int block = BlockRows.BLOCK * at;
      if (matrix.columns[at] == blocks * body) {
        stiffnesses[body] =
            Math.abs(matrix.values[block] + matrix.values[block + 4] + matrix.values[block + 8]);
      } else if (matrix.columns[at] / blocks != body) {
        nearest[body] = Math.min(nearest[body], fine.distance(body, matrix.columns[at] / blocks));
      }
    }
  }

  private boolean isOpen(int body) {
    return groups[body] == FREE && stiffnesses[body] > 0;
  }

  private boolean isStrong(int a, int b) {
    return a != b
        && Math.max(stiffnesses[a], stiffnesses[b])
            < CONTRAST * Math.min(stiffnesses[a], stiffnesses[b])
        && fine.distance(a, b) <= FARTHEST * Math.max(nearest[a], nearest[b]);
  }

  private int nearestGroup(int body, int[] among) {
    int group = FREE;
    double least = Double.POSITIVE_INFINITY;
    for (int at = matrix.starts[blocks * body]; at < matrix.starts[blocks * body + 1]; at++) {
      int other = matrix.columns[at] / blocks;
      if (among[other] != FREE && isStrong(body, other) && fine.distance(body, other) < least) {
        least = fine.distance(body, other);
        group = among[other];
      }
    }
    return group;
  }

  private void startGroup(int root) {
    groups[root] = count;
    for (int at = matrix.starts[blocks * root]; at < matrix.starts[blocks * root + 1]; at++) {
      if (isStrong(root, matrix.columns[at] / blocks)) {
        groups[matrix.columns[at] / blocks] = count;
      }
    }
    count++;
  }

  private Bodies locate() {
    Bodies located = new Bodies(new double[3 * count], new double[count]);
    int[] sizes = new int[count];
    Arrays.stream(groups).filter(group -> group != FREE).forEach(group -> sizes[group]++);
    for (int body = 0; body < groups.length; body++) {
      int group = groups[body];
      for (int axis = 0; axis < 3 && group != FREE; axis++) {
        located.centres[3 * group + axis] += fine.centres[3 * body + axis] / sizes[group];
      }
      if (group != FREE) {
        double spacing = nearest[body] > 0 && Double.isFinite(nearest[body]) ? nearest[body] : 1;
        located.radii[group] = Math.max(located.radii[group], spacing);
      }
    }
    return located;
  }

  /** The prolongation before smoothing: each body moves rigidly with its aggregate. */
  BlockMatrix tentativeProlongation(Workers workers) {
    return BlockMatrix.of(matrix.rowCount(), 2 * count, this::addRigidMotion, workers);
  }

  private void addRigidMotion(int row, BlockAccumulator sum) {
    int body = row / blocks;
    int group = groups[body];
    if (group == FREE) {
      return;
    }
    int rotation = sum.positionOf(2 * group + 1);
    if (row % blocks == 1) {
      for (int i = 0; i < 3; i++) {
        sum.values[rotation + 4 * i] = fine.radii[body] / coarse.radii[group];
      }
      return;
    }
    int translation = sum.positionOf(2 * group);
    for (int i = 0; i < 3; i++) {
      sum.values[translation + 4 * i] = 1;
      // The cross product of the rotation with the arm from the centre.
      double arm =
          (fine.centres[3 * body + i] - coarse.centres[3 * group + i]) / coarse.radii[group];
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      sum.values[rotation + 3 * k + j] = -arm;
      sum.values[rotation + 3 * j + k] = arm;
    }
  }
}
