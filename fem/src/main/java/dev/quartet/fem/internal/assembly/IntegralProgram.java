package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.ElementIntegral;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Evaluates the {@link ElementIntegral}s that a {@link BlockProgram} reads. */
final class IntegralProgram {
  private final List<ElementIntegral.Value> integrals;
  private final BlockProgram integrands;
  private final double[] weights;
  private final int lanes;

  IntegralProgram(ElementBlock elementBlock, List<ElementIntegral.Value> integrals) {
    this.integrals = integrals;
    ElementBlock interior = elementBlock.interior();
    integrands =
        new BlockProgram(
            interior, integrals.stream().map(ElementIntegral.Value::integrand).toList());
    weights =
        IntStream.range(0, interior.points.size()).mapToDouble(interior.points::weight).toArray();
    lanes = elementBlock.lanes;
  }

  int indexOf(ElementIntegral.Value integral) {
    return integrals.indexOf(integral);
  }

  BlockProgram.Workspace newWorkspace() {
    return integrands.newWorkspace();
  }

  /** Gives every point of a register the integral over its lane's element. */
  void integrate(BlockProgram.Workspace evaluated, int index, double[] register) {
    double[] values = evaluated.output(index);
    Arrays.fill(register, 0, lanes, 0);
    for (int q = 0; q < weights.length; q++) {
      for (int lane = 0; lane < lanes; lane++) {
        register[lane] += weights[q] * values[q * lanes + lane];
      }
    }
    for (int at = lanes; at < register.length; at += lanes) {
      System.arraycopy(register, 0, register, at, lanes);
    }
  }
}
