package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A change of variables, x = T y. The reference unknown of each {@link FloatingBody} becomes the
 * potential of the whole body, and its other unknowns become differences from that. The matrix is
 * then symmetric again if the problem is, and well conditioned after diagonal scaling.
 */
final class FloatingBodyBasis {
  /** A sum below this fraction of its terms is roundoff, and is set to zero. */
  private static final double CANCELLED = 1e-13;

  private final List<FloatingBody> bodies;
  private final Sparsity source;
  private final Workers workers;
  private final SparseMatrix basis;
  private final Sparsity pattern;
  private @Nullable SparseMatrix latest;
  private @Nullable SparseMatrix transformed;

  FloatingBodyBasis(List<FloatingBody> bodies, Sparsity source, Workers workers) {
    this.bodies = bodies;
    this.source = source;
    this.workers = workers;
    int size = source.rowCount();
    Triplets entries = new Triplets();
    entries.addIdentity(0, 0, size);
    for (FloatingBody body : bodies) {
      body.unknowns()
          .filter(unknown -> unknown != body.reference())
          .forEach(unknown -> entries.add(unknown, body.reference(), 1));
    }
    SparseMatrix made = entries.toMatrix(size, size);
    basis = made;
    pattern =
        Sparsity.of(
            size,
            size,
            (row, out) ->
                source.forEachColumn(row, column -> made.sparsity().forEachColumn(column, out)),
            workers);
  }

  @SuppressWarnings("ReferenceEquality") // A pattern that has not changed is the same object.
  boolean suits(List<FloatingBody> others, Sparsity sparsity) {
    return source == sparsity && bodies.equals(others);
  }

  /** Solves with a Jacobian by way of a solver for the transformed one. */
  Tangent tangent(Jacobian jacobian, Function<Jacobian, Tangent> solver) {
    Tangent inner =
        solver.apply(
            new Jacobian(
                transformed(jacobian.sparse()),
                jacobian.dense().<UnaryOperator<double[]>>map(part -> y -> part.apply(expand(y))),
                workers));
    return new Tangent() {
      @Override
      public Operator operator() {
        return jacobian;
      }

      @Override
      public Doubles noise() {
        return inner.noise();
      }

      @Override
      public double[] solve(double[] rightHandSide, Accuracy accuracy) {
        return expand(inner.solve(rightHandSide, expanding(accuracy)));
      }

      @Override
      public boolean isApproximate() {
        return inner.isApproximate();
      }

      @Override
      public double[] estimate(double[] rightHandSide) {
        return expand(inner.estimate(rightHandSide));
      }
    };
  }

  private Tangent.Accuracy expanding(Tangent.Accuracy accuracy) {
    return new Tangent.Accuracy() {
      @Override
      public double[] scales(double[] estimate) {
        return accuracy.scales(expand(estimate));
      }

      @Override
      public double tolerance(double[] estimate) {
        return accuracy.tolerance(expand(estimate));
      }
    };
  }

  private double[] expand(double[] y) {
    return basis.times(y, workers);
  }

  @SuppressWarnings("ReferenceEquality") // A matrix that has not changed is the same object.
  private SparseMatrix transformed(SparseMatrix matrix) {
    if (transformed == null || latest != matrix) {
      latest = matrix;
      transformed = timesBasis(matrix);
    }
    return transformed;
  }

  private SparseMatrix timesBasis(SparseMatrix matrix) {
    double[] sums = new double[pattern.entryCount()];
    double[] sizes = new double[sums.length];
    Sparsity columns = basis.sparsity();
    for (int row = 0; row < source.rowCount(); row++) {
      for (int at = source.start(row); at < source.end(row); at++) {
        int column = source.column(at);
        for (int k = columns.start(column); k < columns.end(column); k++) {
          int entry = pattern.find(row, columns.column(k));
          sums[entry] += matrix.value(at);
          sizes[entry] += Math.abs(matrix.value(at));
        }
      }
    }
    for (int entry = 0; entry < sums.length; entry++) {
      sums[entry] = Math.abs(sums[entry]) < CANCELLED * sizes[entry] ? 0 : sums[entry];
    }
    return new SparseMatrix(pattern, sums);
  }
}
