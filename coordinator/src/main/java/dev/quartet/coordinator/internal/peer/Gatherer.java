package dev.quartet.coordinator.internal.peer;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.StackedProduct;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns Jacobians by subsystems' states into one square Jacobian by the unknowns being solved for.
 */
public final class Gatherer {
  private final Supplier<List<SparseMatrix>> stateMaps;
  private final Workers workers;
  private @Nullable StackedProduct product;

  /** Each map is the derivative of one subsystem's state by those unknowns. */
  public Gatherer(Supplier<List<SparseMatrix>> stateMaps, Workers workers) {
    this.stateMaps = stateMaps;
    this.workers = workers;
  }

  public SparseMatrix gather(List<SparseMatrix> jacobians) {
    if (jacobians.size() == 1 && jacobians.get(0).columnCount() == jacobians.get(0).rowCount()) {
      return jacobians.get(0);
    }
    if (product == null) {
      product =
          new StackedProduct(
              jacobians.stream().map(SparseMatrix::sparsity).toList(), stateMaps.get(), workers);
    }
    return product.of(jacobians);
  }
}
