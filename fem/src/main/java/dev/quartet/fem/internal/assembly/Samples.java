package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The values of an expression at chosen points of some cells, compiled once. */
public final class Samples {
  /** The least and the greatest value; both are NaN if any value is. */
  public record Range(double min, double max) {}

  private final Map<Patch, Spares<PatchProgram.Workspace>> programs = new LinkedHashMap<>();

  public Samples(Setting setting, Cells cells, Placement placement, Expression expression) {
    for (Patch patch : Patch.of(setting, cells, List.of(expression), placement)) {
      programs.put(
          patch, new Spares<>(new PatchProgram(patch, patch.loweredForms())::newWorkspace));
    }
  }

  public Range range(State state) {
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    programs.forEach(
        (patch, workspaces) ->
            patch.forEachBatch(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  double min = Double.POSITIVE_INFINITY;
                  double max = Double.NEGATIVE_INFINITY;
                  for (double value : values.output(0)) {
                    min = Math.min(min, value);
                    max = Math.max(max, value);
                  }
                  synchronized (range) {
                    range[0] = Math.min(range[0], min);
                    range[1] = Math.max(range[1], max);
                  }
                }));
    return new Range(range[0], range[1]);
  }

  /**
   * The value for each function of a space, if the points are {@link Placement#NODES}. Where the
   * cells at a node disagree it is their mean; away from the cells it is 0.
   */
  public double[] atNodes(State state, Space space) {
    double[] means = new double[space.size()];
    int[] counts = new int[space.size()];
    programs.forEach(
        (patch, workspaces) ->
            patch.forEachBatch(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  for (int point = 0; point < patch.points.size(); point++) {
                    int local = patch.localNode(point);
                    for (int lane = 0; lane < patch.filled(batch); lane++) {
                      int index = space.indexAt(values.node(local, lane));
                      if (index >= 0) {
                        means[index] +=
                            (values.output(0)[point * patch.lanes + lane] - means[index])
                                / ++counts[index];
                      }
                    }
                  }
                }));
    return means;
  }
}
