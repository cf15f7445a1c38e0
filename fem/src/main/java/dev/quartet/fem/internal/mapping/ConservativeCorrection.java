package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.BitSet;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Corrects an interpolation so that it conserves the integral of a density. The interpolation
 * error, such as a peak between two nodes, is integrated at the source's Gauss points and added at
 * the nearest corners. A linear field has no such error, so it stays exact.
 */
final class ConservativeCorrection {
  private static final int CELLS_PER_TASK = 512;

  private final boolean axisymmetric;
  private final Space target;
  private final SparseMatrix matrix;

  /**
   * The integral of each basis function. For the source it covers only the overlap with the target.
   */
  private final double[] sourceVolumes;

  private final double[] targetVolumes;

  ConservativeCorrection(
      CellSource from,
      CellSource to,
      SparseMatrix interpolation,
      BitSet covered,
      boolean axisymmetric,
      Workers workers) {
    this.axisymmetric = axisymmetric;
    target = to.space;
    int size = target.size();
    int[] cells = from.space.cells().toArray();
    // Rows are corners of the target. Columns are the source's values, then the interpolated ones.
    Triplets moments =
        Triplets.inParts(
            cells.length,
            CELLS_PER_TASK,
            workers,
            (part, i) -> {
              Cell cell = from.space.cell(cells[i]);
              forEachPoint(
                  cell,
                  (reference, weight) -> {
                    CellSource.Hit hit = to.find(cell.position(reference), MappingKind.CONFINED);
                    if (hit.covered()) {
                      addMoments(
                          part,
                          hit,
                          from.stencil(
                              new CellSource.Hit(cells[i], cell, Doubles.adopt(reference), true)),
                          0,
                          weight);
                      if (isCovered(hit.id(), hit.cell(), covered)) {
                        addMoments(part, hit, to.stencil(hit), from.size(), -weight);
                      }
                    }
                  });
            });
    targetVolumes = new double[size];
    double[] cornerVolumes = new double[size];
    target
        .cells()
        .forEach(
            id -> {
              Cell cell = target.cell(id);
              forEachPoint(
                  cell,
                  (reference, weight) -> {
                    CellSource.Hit hit =
                        new CellSource.Hit(id, cell, Doubles.adopt(reference), true);
                    add(to.stencil(hit), weight, targetVolumes);
                    add(corners(hit), weight, cornerVolumes);
                    if (!isCovered(id, cell, covered)) {
                      // The source's points reach only part of this cell.
                      addMoments(moments, hit, to.stencil(hit), from.size(), -weight);
                    }
                  });
            });
    SparseMatrix missed = moments.toMatrix(size, from.size() + size);
    Triplets both = new Triplets();
    both.addIdentity(0, 0, from.size());
    both.add(from.size(), 0, interpolation);
    Triplets sum = new Triplets();
    sum.add(0, 0, interpolation);
    sum.add(
        0,
        0,
        spreading(cornerVolumes)
            .times(missed.times(both.toMatrix(from.size() + size, from.size()))));
    matrix = sum.toMatrix(size, from.size());
    sourceVolumes = new double[from.size()];
    for (int entry = 0; entry < missed.sparsity().entryCount(); entry++) {
      if (missed.sparsity().column(entry) < from.size()) {
        sourceVolumes[missed.sparsity().column(entry)] += missed.value(entry);
      }
    }
  }

  SparseMatrix matrix() {
    return matrix;
  }

  /**
   * Distributes the remaining quadrature error in proportion to the magnitude of the mapped
   * density.
   */
  void distributeRemainder(double[] source, double[] mapped) {
    double lacking = Vectors.dot(sourceVolumes, source) - Vectors.dot(targetVolumes, mapped);
    double carried =
        IntStream.range(0, mapped.length)
            .mapToDouble(i -> targetVolumes[i] * Math.abs(mapped[i]))
            .sum();
    for (int i = 0; i < mapped.length && carried > 0; i++) {
      mapped[i] += lacking * Math.abs(mapped[i]) / carried;
    }
  }

  /**
   * The matrix that turns integrated amounts at corners into the nodal values of a piecewise linear
   * density.
   */
  private SparseMatrix spreading(double[] cornerVolumes) {
    Triplets spreading = new Triplets();
    BitSet done = new BitSet();
    target
        .cells()
        .forEach(
            id -> {
              Cell cell = target.cell(id);
              for (int local = 0; local < target.size(cell.type()); local++) {
                int row = target.index(id, cell, local);
                int[] corners = done.get(row) ? new int[0] : cell.type().cornersOf(local);
                done.set(row);
                for (int corner : corners) {
                  int column = target.index(id, cell, corner);
                  spreading.add(
                      row,
                      column,
                      cornerVolumes[column] > 0 ? 1 / (corners.length * cornerVolumes[column]) : 0);
                }
              }
            });
    return spreading.toMatrix(target.size(), target.size());
  }

  private boolean isCovered(int id, Cell cell, BitSet covered) {
    return IntStream.range(0, target.size(cell.type()))
        .allMatch(local -> covered.get(target.index(id, cell, local)));
  }

  private Stencil corners(CellSource.Hit hit) {
    double[] weights =
        hit.cell().type().linear().basis().at(hit.reference().toArray(), Basis.VALUE);
    IntList indices = new IntList();
    IntStream.range(0, weights.length)
        .forEach(corner -> indices.add(target.index(hit.id(), hit.cell(), corner)));
    return new Stencil(indices, Doubles.adopt(weights), true);
  }

  private void addMoments(
      Triplets moments, CellSource.Hit hit, Stencil value, int firstColumn, double weight) {
    Stencil corners = corners(hit);
    for (int a = 0; a < corners.indices().size(); a++) {
      for (int b = 0; b < value.indices().size(); b++) {
        moments.add(
            corners.indices().get(a),
            firstColumn + value.indices().get(b),
            weight * corners.weights().get(a) * value.weights().get(b));
      }
    }
  }

  private static void add(Stencil stencil, double weight, double[] sums) {
    for (int i = 0; i < stencil.indices().size(); i++) {
      sums[stencil.indices().get(i)] += weight * stencil.weights().get(i);
    }
  }

  private void forEachPoint(Cell cell, ObjDoubleConsumer<double[]> action) {
    Quadrature rule = Quadrature.of(cell.type().shape(), 2 * cell.type().order());
    for (int q = 0; q < rule.size(); q++) {
      action.accept(rule.point(q), rule.weight(q) * cell.measure(rule.point(q), axisymmetric));
    }
  }
}
