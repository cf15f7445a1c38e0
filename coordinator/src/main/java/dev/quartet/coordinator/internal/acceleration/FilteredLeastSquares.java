package dev.quartet.coordinator.internal.acceleration;

import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/**
 * Minimises the weighted norm of {@code V c - r} over those columns of V that are independent.
 *
 * <p>V has a row for each interface unknown and few columns. It is reduced once to a small triangle
 * by a Householder QR factorisation, a block of rows at a time. Filtering and solving use only that
 * triangle.
 */
final class FilteredLeastSquares {
  /** A block of this many rows stays in the cache. */
  private static final int BLOCK_ROWS = 1024;

  private final int count;

  /** The factor R of {@code [V r]}. */
  private final DMatrixRMaj reduced;

  FilteredLeastSquares(List<Doubles> columns, double[] target, double[] weights) {
    count = columns.size();
    int width = count + 1;
    DMatrixRMaj triangle = new DMatrixRMaj(width, width);
    DMatrixRMaj stacked = new DMatrixRMaj(width, width);
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    for (int first = 0; first < target.length && count > 0; first += BLOCK_ROWS) {
      int rows = Math.min(BLOCK_ROWS, target.length - first);
      stacked.reshape(width + rows, width);
      CommonOps_DDRM.insert(triangle, stacked, 0, 0);
      for (int j = 0; j < width; j++) {
        for (int i = 0; i < rows; i++) {
          double entry = j < count ? columns.get(j).get(first + i) : target[first + i];
          stacked.unsafe_set(width + i, j, weights[first + i] * entry);
        }
      }
      // It reports a column of zeros as a failure, but the factor is right all the same.
      qr.decompose(stacked);
      qr.getR(triangle, true);
    }
    reduced = triangle;
  }

  /**
   * The columns that are kept, taken in order up to a limit. One is dropped if less than the share
   * {@code filter} of it lies outside the span of those that were kept before it.
   */
  List<Integer> independentColumns(double filter, int limit) {
    List<Integer> kept = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    for (int checked = 0; checked < Math.min(kept.size(), limit); ) {
      DMatrixRMaj triangle = factorOf(select(kept));
      while (checked < kept.size()
          && Math.abs(triangle.get(checked, checked))
              > filter * NormOps_DDRM.normF(select(List.of(kept.get(checked))))) {
        checked++;
      }
      if (checked < kept.size()) {
        kept.remove(checked);
      }
    }
    return List.copyOf(kept.subList(0, Math.min(kept.size(), limit)));
  }

  /** The coefficients c of some independent columns. */
  double[] solve(List<Integer> columns) {
    int size = columns.size();
    DMatrixRMaj triangle =
        factorOf(select(Stream.concat(columns.stream(), Stream.of(count)).toList()));
    double[] coefficients = CommonOps_DDRM.extract(triangle, 0, size, size, size + 1).getData();
    TriangularSolver_DDRM.solveU(
        CommonOps_DDRM.extract(triangle, 0, size, 0, size).getData(), coefficients, size);
    return coefficients;
  }

  private DMatrixRMaj select(List<Integer> columns) {
    DMatrixRMaj selected = new DMatrixRMaj(reduced.getNumRows(), columns.size());
    for (int j = 0; j < columns.size(); j++) {
      CommonOps_DDRM.insert(
          CommonOps_DDRM.extractColumn(reduced, columns.get(j), null), selected, 0, j);
    }
    return selected;
  }

  private static DMatrixRMaj factorOf(DMatrixRMaj matrix) {
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    qr.decompose(matrix);
    return qr.getR(null, true);
  }
}
