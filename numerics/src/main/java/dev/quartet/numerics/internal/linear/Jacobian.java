package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A Jacobian as the sum of a sparse matrix and an optional matrix-free part.
 *
 * @param dense the matrix-free part; it takes the first entries of a vector, as many as there are
 *     rows
 */
public record Jacobian(
    SparseMatrix sparse, Optional<UnaryOperator<double[]>> dense, Workers workers)
    implements Operator {
  @Override
  public double[] times(double[] x) {
    double[] product = sparse.times(x, workers);
    dense.ifPresent(
        part -> Vectors.addTo(product, 1, part.apply(Arrays.copyOf(x, product.length))));
    return product;
  }

  @Override
  public double[] magnitudeTimes(double[] x) {
    double[] sizes = sparse.magnitudeTimes(x, workers);
    dense.ifPresent(
        part -> {
          double[] more = part.apply(Arrays.copyOf(x, sizes.length));
          Arrays.setAll(sizes, i -> sizes[i] + Math.abs(more[i]));
        });
    return sizes;
  }
}
