package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.dense.DenseKernel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes element vectors or matrices: sums coefficients at the integration points against
 * products of basis functions. The functions are those of the reference element, so a whole batch
 * takes one matrix product.
 */
final class Contraction {
  /** A coefficient, by its place among a program's outputs, and the derivatives it multiplies. */
  record Term(int output, int testDerivative, int trialDerivative) {}

  final Component test;

  /** Null for a residual. */
  final @Nullable Component trial;

  final int testSize;
  final int trialSize;
  private final ElementBlock elementBlock;
  private final DenseKernel kernel;
  private final int[] outputs;
  private final double[] table;

  Contraction(
      ElementBlock elementBlock, Component test, @Nullable Component trial, List<Term> terms) {
    this.elementBlock = elementBlock;
    this.test = test;
    this.trial = trial;
    kernel = elementBlock.assemblyContext.kernel();
    testSize = test.space().size(elementBlock.type);
    trialSize = trial == null ? 1 : trial.space().size(elementBlock.type);
    outputs = terms.stream().mapToInt(Term::output).toArray();
    int depth = depth();
    table = new double[testSize * trialSize * depth];
    for (int k = 0; k < depth; k++) {
      Term term = terms.get(k / elementBlock.points.size());
      int q = k % elementBlock.points.size();
      double[] tests =
          test.space()
              .basis(elementBlock.type)
              .at(elementBlock.points.point(q), term.testDerivative);
      double[] trials =
          trial == null
              ? new double[] {1}
              : elementBlock
                  .trialBasis(trial.space().basis(elementBlock.type))
                  .at(elementBlock.points.point(q), term.trialDerivative);
      double weight = elementBlock.points.weight(q);
      for (int pair = 0; pair < testSize * trialSize; pair++) {
        table[pair * depth + k] = weight * tests[pair / trialSize] * trials[pair % trialSize];
      }
    }
  }

  private int depth() {
    return outputs.length * elementBlock.points.size();
  }

  /** The length that both arrays given to {@link #apply} need. */
  int workspaceSize() {
    return Math.max(depth(), testSize * trialSize) * elementBlock.lanes;
  }

  /**
   * Writes the result to {@code sums}, ordered by test function, then trial function, then lane.
   */
  void apply(BlockProgram.Workspace values, double[] stacked, double[] sums) {
    int lanes = elementBlock.lanes;
    int length = elementBlock.points.size() * lanes;
    for (int i = 0; i < outputs.length; i++) {
      System.arraycopy(values.output(outputs[i]), 0, stacked, i * length, length);
    }
    Arrays.fill(sums, 0, testSize * trialSize * lanes, 0);
    kernel.multiplyAdd(
        testSize * trialSize, lanes, depth(), table, 0, depth(), stacked, 0, lanes, sums, 0, lanes);
  }
}
