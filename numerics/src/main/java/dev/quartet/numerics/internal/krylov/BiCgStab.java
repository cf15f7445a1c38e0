package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.algebra.Vectors;

/**
 * Van der Vorst's stabilised biconjugate gradient method (BiCGSTAB). Each call does half of one of
 * its iterations.
 */
public final class BiCgStab implements Krylov {
  private final LinearSystem system;
  private final double[] solution;
  private final double[] residual;
  private double[] shadow;
  private double[] direction;
  private double[] image = {};
  private double overlap;
  private double length;
  private boolean stabilising;

  public BiCgStab(LinearSystem system) {
    this.system = system;
    residual = system.rightHandSide.clone();
    solution = new double[residual.length];
    shadow = system.rightHandSide;
    direction = system.rightHandSide;
    overlap = dot(shadow, residual);
  }

  @Override
  public void iterate() {
    if (stabilising) {
      stabilise();
    } else {
      double[] step = system.preconditioner.apply(direction);
      image = system.operator.apply(step);
      length = overlap / dot(shadow, image);
      move(length, step, image);
    }
    stabilising = !stabilising;
  }

  private void stabilise() {
    double[] step = system.preconditioner.apply(residual);
    double[] effect = system.operator.apply(step);
    double best = dot(effect, residual) / dot(effect, effect);
    move(best, step, effect);
    double next = dot(shadow, residual);
    if (Math.abs(next) > 1e-12 * Math.sqrt(dot(shadow, shadow) * dot(residual, residual))) {
      direction =
          Vectors.plus(
              residual, next / overlap * length / best, Vectors.plus(direction, -best, image));
      overlap = next;
    } else {
      // Restarts to avoid a breakdown.
      shadow = residual.clone();
      direction = shadow;
      overlap = dot(shadow, residual);
    }
  }

  private void move(double amount, double[] step, double[] effect) {
    Vectors.addTo(solution, amount, step);
    Vectors.addTo(residual, -amount, effect);
  }

  private double dot(double[] a, double[] b) {
    return Vectors.dot(a, b, system.weights);
  }

  @Override
  public double relativeResidual() {
    return system.relative(residual);
  }

  @Override
  public double[] solution() {
    return solution;
  }
}
