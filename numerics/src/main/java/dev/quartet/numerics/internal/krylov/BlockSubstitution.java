package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Forward substitution on a block lower triangular matrix, with conjugate gradients for each
 * diagonal block. Only those blocks need be symmetric, as with a potential and its Joule heat.
 */
public final class BlockSubstitution implements Krylov {
  private final LinearSystem system;
  private final int[] ends;
  private final double tolerance;
  private final double[] finished;
  private int block = -1;
  private @Nullable Krylov current;

  /** Each block is solved to the tolerance before the next. {@code ends} ascend. */
  public BlockSubstitution(LinearSystem system, int[] ends, double tolerance) {
    this.system = system;
    this.ends = ends;
    this.tolerance = tolerance;
    finished = new double[system.rightHandSide.length];
    beginNext();
  }

  @Override
  public void iterate() {
    if (current != null) {
      current.iterate();
      if (current.relativeResidual() <= tolerance) {
        Vectors.addTo(finished, 1, current.solution());
        beginNext();
      }
    }
  }

  /** The relative residual of the block that is being solved. */
  @Override
  public double relativeResidual() {
    return current == null ? tolerance : current.relativeResidual();
  }

  @Override
  public double[] solution() {
    return current == null ? finished : Vectors.plus(finished, 1, current.solution());
  }

  private void beginNext() {
    current = null;
    while (current == null && ++block < ends.length) {
      LinearSystem part =
          new LinearSystem(
              x -> withinBlock(system.operator.apply(x)),
              x -> withinBlock(system.preconditioner.apply(x)),
              withinBlock(Vectors.minus(system.rightHandSide, system.operator.apply(finished))),
              system.weights,
              system.workers);
      current = part.isSolvedByZero() ? null : new ConjugateGradients(part);
    }
  }

  private double[] withinBlock(double[] vector) {
    int from = block == 0 ? 0 : ends[block - 1];
    double[] part = new double[vector.length];
    System.arraycopy(vector, from, part, from, ends[block] - from);
    return part;
  }
}
