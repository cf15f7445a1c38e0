package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.algebra.Vectors;

/**
 * The preconditioned conjugate gradient method for symmetric matrices. This is the flexible
 * variant, which tolerates slight asymmetry.
 */
public final class ConjugateGradients implements Krylov {
  private final LinearSystem system;
  private final double[] solution;
  private double[] residual;
  private double relativeResidual = 1;
  private double[] direction = {};
  private double[] image = {};
  private double curvature;

  public ConjugateGradients(LinearSystem system) {
    this.system = system;
    residual = system.rightHandSide;
    solution = new double[residual.length];
  }

  @Override
  public void iterate() {
    double[] next = system.preconditioner.apply(residual);
    if (direction.length > 0) {
      Vectors.addTo(next, -Vectors.dot(next, image) / curvature, direction);
    } else {
      residual = residual.clone();
    }
    direction = next;
    image = system.operator.apply(direction);
    curvature = Vectors.dot(direction, image);
    double length = Vectors.dot(direction, residual) / curvature;
    Vectors.addTo(solution, length, direction);
    Vectors.addTo(residual, -length, image);
    relativeResidual = system.relative(residual);
  }

  @Override
  public double relativeResidual() {
    return relativeResidual;
  }

  @Override
  public double[] solution() {
    return solution;
  }
}
