package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Computes the part of each element's volume that each node gets in mass lumping. */
final class LumpedVolumes {
  private LumpedVolumes() {}

  /**
   * The volumes, in the block's order of elements. Linear elements use row-sum lumping. That may be
   * negative on quadratic ones, so they use diagonal scaling (Hinton, Rock and Zienkiewicz).
   */
  static double[] of(ElementBlock atRest) {
    int nodes = atRest.type.nodeCount();
    double[][] tables = new double[atRest.points.size()][];
    Arrays.setAll(
        tables,
        q ->
            Arrays.stream(atRest.type.basis().at(atRest.points.point(q), Basis.VALUE))
                .map(value -> Math.pow(value, Math.min(2, atRest.type.order())))
                .toArray());
    double[] shares = new double[Math.multiplyExact(atRest.size(), nodes)];
    State none = State.steady(Doubles.adopt(), Map.of());
    atRest.forEachBatch(
        new WorkspacePool<>(new BlockProgram(atRest, List.of(atRest.integrand(0)))::newWorkspace),
        (values, batch) -> {
          values.evaluate(none, batch);
          for (int lane = 0; lane < atRest.filled(batch); lane++) {
            int first = (batch * atRest.lanes + lane) * nodes;
            double volume = 0;
            double shared = 0;
            for (int q = 0; q < tables.length; q++) {
              double part = atRest.points.weight(q) * values.output(0)[q * atRest.lanes + lane];
              volume += part;
              for (int node = 0; node < nodes; node++) {
                shares[first + node] += part * tables[q][node];
                shared += part * tables[q][node];
              }
            }
            for (int node = 0; node < nodes; node++) {
              shares[first + node] *= volume / shared;
            }
          }
        });
    return shares;
  }
}
