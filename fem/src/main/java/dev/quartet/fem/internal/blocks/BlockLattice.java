package dev.quartet.fem.internal.blocks;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The structured grid of nodes of one plane block, with mid-side nodes. In a triangular block, row
 * j has j fewer nodes than the first. Sides are numbered from 0, in order round the block.
 */
public final class BlockLattice {
  private static final int SMOOTHING_SWEEPS = 2000;

  private final double[][][] rows;
  private final boolean triangular;

  private BlockLattice(double[][][] rows, boolean triangular) {
    this.rows = rows;
    this.triangular = triangular;
  }

  /** The nodes along a curve through two, three or four points: straight, quadratic or cubic. */
  public static List<double[]> curve(List<double[]> through, double[] shares) {
    int degree = through.size() - 1;
    return Arrays.stream(shares)
        .mapToObj(
            share -> {
              double[] point = new double[2];
              for (int i = 0; i <= degree; i++) {
                int own = i;
                Vectors.addTo(
                    point,
                    IntStream.rangeClosed(0, degree)
                        .filter(k -> k != own)
                        .mapToDouble(k -> (share * degree - k) / (own - k))
                        .reduce(1, (a, b) -> a * b),
                    through.get(i));
              }
              return point;
            })
        .toList();
  }

  /**
   * Fills a block from its three or four sides. Opposite sides, or all three, must have the same
   * number of nodes.
   */
  public static BlockLattice within(List<List<double[]>> sides) {
    int width = sides.get(0).size() - 1;
    int height = sides.get(1).size() - 1;
    boolean triangular = sides.size() == 3;
    List<double[]> shares = sides.stream().map(BlockLattice::sharesAlong).toList();
    double[][][] rows = new double[height + 1][][];
    for (int j = 0; j <= height; j++) {
      int row = j;
      rows[j] =
          IntStream.rangeClosed(0, triangular ? width - j : width)
              .mapToObj(
                  i ->
                      triangular
                          ? inTriangle(sides, i, row)
                          : inQuadrilateral(sides, shares, i, row))
              .toArray(double[][]::new);
    }
    return new BlockLattice(rows, triangular);
  }

  /**
   * Transfinite (Coons) interpolation, weighted by the positions of the nodes along the sides so
   * that grading continues inward.
   */
  private static double[] inQuadrilateral(
      List<List<double[]>> sides, List<double[]> shares, int i, int j) {
    int[] at = {i, j, sides.get(0).size() - 1 - i, sides.get(1).size() - 1 - j};
    double bottom = shares.get(0)[at[0]];
    double right = shares.get(1)[at[1]];
    double top = 1 - shares.get(2)[at[2]];
    double left = 1 - shares.get(3)[at[3]];
    double s = (bottom + left * (top - bottom)) / (1 - (top - bottom) * (right - left));
    double t = left + s * (right - left);
    double[] sideWeights = {1 - t, s, t, 1 - s};
    double[] point = new double[2];
    for (int side = 0; side < 4; side++) {
      Vectors.addTo(point, sideWeights[side], sides.get(side).get(at[side]));
      Vectors.addTo(
          point, -sideWeights[side] * sideWeights[(side + 3) % 4], sides.get(side).get(0));
    }
    return point;
  }

  /**
   * A weighted mean, over the corners, of the parallelogram that the two sides at each corner span.
   */
  private static double[] inTriangle(List<List<double[]>> sides, int i, int j) {
    int size = sides.get(0).size() - 1;
    int[] steps = {size - i - j, i, j};
    double[] point = new double[2];
    for (int corner = 0; corner < 3; corner++) {
      double weight = (double) steps[corner] / size;
      Vectors.addTo(point, weight, sides.get(corner).get(steps[(corner + 1) % 3]));
      Vectors.addTo(point, weight, sides.get((corner + 2) % 3).get(size - steps[(corner + 2) % 3]));
      Vectors.addTo(point, -weight, sides.get(corner).get(0));
    }
    return point;
  }

  private static double[] sharesAlong(List<double[]> side) {
    double[] lengths = new double[side.size()];
    for (int i = 1; i < lengths.length; i++) {
      lengths[i] = lengths[i - 1] + Points.distance(side.get(i - 1), side.get(i));
    }
    double total = lengths[lengths.length - 1];
    return IntStream.range(0, lengths.length)
        .mapToDouble(i -> total > 0 ? lengths[i] / total : i / (lengths.length - 1.0))
        .toArray();
  }

  boolean isTriangular() {
    return triangular;
  }

  public int sideCount() {
    return triangular ? 3 : 4;
  }

  public int nodeCount() {
    return Arrays.stream(rows).mapToInt(row -> row.length).sum();
  }

  int width() {
    return rows[0].length - 1;
  }

  int height() {
    return rows.length - 1;
  }

  int width(int row) {
    return rows[row].length - 1;
  }

  double[] point(int i, int j) {
    return rows[j][i].clone();
  }

  /** The column and row of each node along a side. */
  List<int[]> side(int side) {
    int length = side % 2 == 0 || triangular ? width() : height();
    return IntStream.rangeClosed(0, length)
        .mapToObj(
            k -> {
              if (side == sideCount() - 1) {
                return new int[] {0, height() - k};
              }
              return switch (side) {
                case 0 -> new int[] {k, 0};
                case 1 -> new int[] {width(k), k};
                default -> new int[] {width() - k, height()};
              };
            })
        .toList();
  }

  public BlockLattice map(UnaryOperator<double[]> move) {
    return new BlockLattice(
        Arrays.stream(rows)
            .map(
                row ->
                    Arrays.stream(row)
                        .map(point -> move.apply(point.clone()))
                        .toArray(double[][]::new))
            .toArray(double[][][]::new),
        triangular);
  }

  /**
   * A quadrilateral block with its interior smoothed by Winslow's elliptic equations, which
   * untangle it.
   */
  public BlockLattice smoothed() {
    double[][][] x = map(point -> point).rows;
    double largest = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < SMOOTHING_SWEEPS && largest > 1e-4; sweep++) {
      largest = 0;
      for (int j = 1; j < height(); j++) {
        for (int i = 1; i < width(); i++) {
          double[] along = Points.difference(x[j][i + 1], x[j][i - 1]);
          double[] across = Points.difference(x[j + 1][i], x[j - 1][i]);
          double alpha = Vectors.dot(across, across);
          double beta = Vectors.dot(along, across);
          double gamma = Vectors.dot(along, along);
          for (int axis = 0; axis < 2; axis++) {
            double twist =
                x[j + 1][i + 1][axis]
                    - x[j + 1][i - 1][axis]
                    - x[j - 1][i + 1][axis]
                    + x[j - 1][i - 1][axis];
            double move =
                (alpha * (x[j][i + 1][axis] + x[j][i - 1][axis])
                            + gamma * (x[j + 1][i][axis] + x[j - 1][i][axis])
                            - beta * twist / 2)
                        / (2 * (alpha + gamma))
                    - x[j][i][axis];
            x[j][i][axis] += 1.5 * move;
            largest = Math.max(largest, Math.abs(move) / Math.sqrt(alpha + gamma));
          }
        }
      }
    }
    return new BlockLattice(x, false);
  }
}
