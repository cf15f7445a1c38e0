package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/** Flexible GMRES that restarts before its basis takes too much memory. */
public final class RestartedGmres implements Krylov {
  private static final double BYTES = 600e6;

  private final LinearSystem system;
  private final int length;
  private FlexibleGmres cycle;
  private double @Nullable [] earlier;
  private double remaining = 1;

  public RestartedGmres(LinearSystem system) {
    this.system = system;
    length =
        (int) Math.max(20, Math.min(150, BYTES / (2.0 * Double.BYTES * system.weights.length)));
    cycle =
        new FlexibleGmres(system.operator, system.rightHandSide, system.weights, system.workers);
  }

  @Override
  public void iterate() {
    if (cycle.iterations() == length) {
      earlier = solution();
      double[] residual = Vectors.minus(system.rightHandSide, system.operator.apply(earlier));
      remaining = system.relative(residual);
      cycle = new FlexibleGmres(system.operator, residual, system.weights, system.workers);
    }
    if (cycle.iterations() == 0 && earlier == null) {
      cycle.search(system.preconditioner.apply(system.rightHandSide));
    } else {
      cycle.iterate(system.preconditioner);
    }
  }

  @Override
  public double relativeResidual() {
    return remaining * cycle.relativeResidual();
  }

  @Override
  public double[] solution() {
    return earlier == null ? cycle.solution() : Vectors.plus(earlier, 1, cycle.solution());
  }
}
