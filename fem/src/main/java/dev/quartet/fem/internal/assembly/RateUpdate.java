package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredRate;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Computes, after a step, the time derivatives at the integration points of one element block that
 * the next step needs.
 */
final class RateUpdate {
  private final ElementBlock elementBlock;
  private final List<StoredRate> rates;
  private final WorkspacePool<BlockProgram.Workspace> workspaces;

  RateUpdate(BlockForm form) {
    elementBlock = form.elementBlock;
    rates = form.rates();
    List<Expression> outputs = new ArrayList<>();
    for (StoredRate rate : rates) {
      outputs.addAll(
          List.of(
              rate.change(),
              StoredRate.rateOf(rate.name(), rate.change()),
              rate.of().minus(meanOf(rate).of())));
    }
    workspaces = new WorkspacePool<>(new BlockProgram(elementBlock, outputs)::newWorkspace);
  }

  /**
   * Stores each quantity's rate at the end of the step and its mean rate. Returns whether their
   * difference has changed sign without shrinking since the previous step, which shows oscillation.
   */
  boolean advance(State state, double duration, Function<Stored, double[]> store) {
    double[][] ends = rates.stream().map(store).toArray(double[][]::new);
    double[][] means = rates.stream().map(RateUpdate::meanOf).map(store).toArray(double[][]::new);
    double[][][] products = new double[rates.size()][3][elementBlock.batchCount()];
    int stride = elementBlock.assemblyContext.storedPerElement();
    elementBlock.forEachBatchInAnyOrder(
        workspaces,
        (values, batch) -> {
          values.evaluate(state, batch);
          for (int k = 0; k < rates.size(); k++) {
            double[] change = values.output(3 * k);
            double[] rate = values.output(3 * k + 1);
            double[] lastGap = values.output(3 * k + 2);
            double both = 0;
            double now = 0;
            double before = 0;
            for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
              for (int i = lane, at = elementBlock.element(batch, lane) * stride;
                  i < rate.length;
                  i += elementBlock.lanes, at++) {
                ends[k][at] = rate[i];
                means[k][at] = change[i] / duration;
                double gap = rate[i] - means[k][at];
                both += gap * lastGap[i];
                now += gap * gap;
                before += lastGap[i] * lastGap[i];
              }
            }
            products[k][0][batch] = both;
            products[k][1][batch] = now;
            products[k][2][batch] = before;
          }
        });
    return Arrays.stream(products)
        .anyMatch(sums -> hasReversed(total(sums[0]), total(sums[1]), total(sums[2])));
  }

  /**
   * Tests for oscillation, given the dot products of this step's and the last step's differences
   * with each other and with themselves.
   */
  static boolean hasReversed(double both, double now, double before) {
    return both < -0.5 * Math.max(now, before);
  }

  private static StoredRate meanOf(StoredRate rate) {
    return new StoredRate(rate.name(), rate.change(), true);
  }

  private static double total(double[] parts) {
    return Arrays.stream(parts).sum();
  }
}
