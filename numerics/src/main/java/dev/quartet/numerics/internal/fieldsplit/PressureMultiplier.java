package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A Lagrange multiplier that removes the constant null space of the pressure in an enclosed body,
 * and absorbs any net mass imbalance there.
 */
final class PressureMultiplier {
  final int unknown;
  private final double[] row;
  private final double[] column;
  private final double[] body;

  /** Those of a matrix. They are the unknowns that belong to no node. */
  static List<PressureMultiplier> allOf(
      SparseMatrix matrix, UnknownLayout unknowns, Subset pressure) {
    return IntStream.range(0, matrix.rowCount())
        .filter(unknown -> isOne(unknown, unknowns))
        .mapToObj(unknown -> new PressureMultiplier(matrix, unknown, pressure))
        .toList();
  }

  static boolean isOne(int unknown, UnknownLayout unknowns) {
    return unknowns.nodes().applyAsInt(unknown) < 0;
  }

  private PressureMultiplier(SparseMatrix matrix, int unknown, Subset pressure) {
    this.unknown = unknown;
    int count = matrix.rowCount();
    row =
        pressure.pick(
            IntStream.range(0, count).mapToDouble(other -> matrix.get(unknown, other)).toArray());
    column =
        pressure.pick(
            IntStream.range(0, count).mapToDouble(other -> matrix.get(other, unknown)).toArray());
    body =
        pressure.pick(
            IntStream.range(0, count)
                .mapToDouble(other -> matrix.sparsity().find(unknown, other) >= 0 ? 1 : 0)
                .toArray());
  }

  double absorb(double[] excess) {
    double amount =
        -IntStream.range(0, excess.length)
                .filter(i -> column[i] != 0)
                .mapToDouble(i -> excess[i])
                .sum()
            / Arrays.stream(column).sum();
    Vectors.addTo(excess, amount, column);
    return amount;
  }

  void settle(double wanted, double[] pressures) {
    Vectors.addTo(pressures, (wanted - Vectors.dot(row, pressures)) / Vectors.dot(row, body), body);
  }
}
