package dev.quartet.coordinator.internal.peer;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.StackedProduct;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Applies the chain rule to turn Jacobians with respect to subsystems' states into one square
 * Jacobian with respect to the unknowns being solved for.
 */
public final class JacobianGatherer {
  private final Supplier<List<SparseMatrix>> stateMaps;
  private final Workers workers;
  private @Nullable Function<List<SparseMatrix>, SparseMatrix> product;
  private List<Sparsity> sparsities = List.of();

  /** An unchanged Jacobian is the same object, so the gathered matrix can be reused. */
  private List<WeakReference<SparseMatrix>> sources = List.of();

  private @Nullable SparseMatrix gathered;

  /** Each map is the derivative of one subsystem's state with respect to those unknowns. */
  public JacobianGatherer(Supplier<List<SparseMatrix>> stateMaps, Workers workers) {
    this.stateMaps = stateMaps;
    this.workers = workers;
  }

  public SparseMatrix gather(List<SparseMatrix> jacobians) {
    if (jacobians.size() == 1 && jacobians.get(0).columnCount() == jacobians.get(0).rowCount()) {
      return jacobians.get(0);
    }
    List<Sparsity> patterns = jacobians.stream().map(SparseMatrix::sparsity).toList();
    if (product == null || !patterns.equals(sparsities)) {
      sparsities = patterns;
      product = productFor(patterns);
    }
    if (gathered == null
        || IntStream.range(0, jacobians.size())
            .anyMatch(i -> sources.get(i).get() != jacobians.get(i))) {
      gathered = null;
      gathered = product.apply(jacobians);
      sources = jacobians.stream().map(WeakReference::new).toList();
    }
    return gathered;
  }

  private Function<List<SparseMatrix>, SparseMatrix> productFor(List<Sparsity> patterns) {
    List<SparseMatrix> maps = stateMaps.get();
    int unknowns = patterns.get(0).rowCount();
    if (maps.size() == 1 && maps.get(0).sparsity().entryCount() == unknowns) {
      // No input depends on the unknowns, so it is enough to drop the inputs' columns.
      Sparsity square = patterns.get(0).leadingColumns(unknowns, workers);
      return jacobians -> jacobians.get(0).leadingColumns(square, workers);
    }
    return new StackedProduct(patterns, maps, workers)::of;
  }
}
