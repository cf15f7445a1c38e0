package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.function.UnaryOperator;

/**
 * The operator, preconditioner and right-hand side of a Krylov solve. The residual is measured
 * after multiplying it by the weights.
 */
public final class LinearSystem {
  final UnaryOperator<double[]> operator;
  final UnaryOperator<double[]> preconditioner;
  final double[] rightHandSide;
  final double[] weights;
  final Workers workers;
  private final double size;

  public LinearSystem(
      UnaryOperator<double[]> operator,
      UnaryOperator<double[]> preconditioner,
      double[] rightHandSide,
      double[] weights,
      Workers workers) {
    this.workers = workers;
    this.operator = operator;
    this.preconditioner = preconditioner;
    this.rightHandSide = rightHandSide;
    this.weights = weights;
    size = Math.sqrt(Vectors.dot(rightHandSide, rightHandSide, weights));
  }

  public boolean isSolvedByZero() {
    return size == 0;
  }

  double relative(double[] residual) {
    return Math.sqrt(Vectors.dot(residual, residual, weights)) / size;
  }
}
