package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.multigrid.Multigrid;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a block preconditioner solves for first, such as temperature, with one multigrid
 * cycle for them. There may be none.
 */
final class ScalarFields {
  final Subset unknowns;
  private final @Nullable Multigrid cycle;

  ScalarFields(
      SparseMatrix matrix,
      UnknownLayout layout,
      IntPredicate member,
      BitSet diagonalRows,
      Workers workers) {
    unknowns = new Subset(matrix.rowCount(), member);
    cycle =
        isEmpty()
            ? null
            : new Multigrid(
                unknowns.block(matrix, unknowns, workers),
                unknowns.pick(layout.componentOfEach()),
                unknowns.pick(diagonalRows),
                workers);
  }

  boolean isEmpty() {
    return unknowns.size() == 0;
  }

  /** Puts their approximate values into the whole solution, and returns those values alone. */
  double[] solve(double[] residual, double[] solution) {
    double[] values = cycle == null ? new double[0] : cycle.apply(unknowns.pick(residual));
    unknowns.put(values, solution);
    return values;
  }
}
