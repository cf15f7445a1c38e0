package dev.quartet.fem.internal.assembly;

import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Integrals of some expressions over the same cells, compiled once. */
public final class Integrals {
  private final int count;
  private final Map<Patch, Spares<PatchProgram.Workspace>> programs = new LinkedHashMap<>();

  public Integrals(Setting setting, Cells cells, Placement placement, Expression... integrands) {
    this(setting, cells, Rule.at(placement), integrands);
  }

  public Integrals(Setting setting, Cells cells, Rule rule, Expression... integrands) {
    count = integrands.length;
    for (Patch patch : Patch.of(setting, cells, List.of(integrands), rule)) {
      if (!patch.forms.stream().allMatch(form -> form.is(0))) {
        PatchProgram program =
            new PatchProgram(patch, IntStream.range(0, count).mapToObj(patch::integrand).toList());
        programs.put(patch, new Spares<>(program::newWorkspace));
      }
    }
  }

  public double[] at(State state) {
    double[] totals = new double[count];
    programs.forEach(
        (patch, workspaces) -> {
          double[][] parts = new double[count][patch.batchCount()];
          patch.forEachBatchInAnyOrder(
              workspaces,
              (values, batch) -> {
                values.evaluate(state, batch);
                for (int i = 0; i < count; i++) {
                  parts[i][batch] = sum(patch, values.output(i), patch.filled(batch));
                }
              });
          Arrays.setAll(totals, i -> totals[i] + Arrays.stream(parts[i]).sum());
        });
    return totals;
  }

  private static double sum(Patch patch, double[] values, int filled) {
    double total = 0;
    for (int q = 0; q < patch.points.size(); q++) {
      double sum = 0;
      for (int lane = 0; lane < filled; lane++) {
        sum += values[q * patch.lanes + lane];
      }
      total += patch.points.weight(q) * sum;
    }
    return total;
  }
}
