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
  /**
   * An {@link Expansion} pays on this many elements, once they have been integrated over so often.
   */
  private static final int MANY_ELEMENTS = 2000;

  private static final int OFTEN = 2;

  private final Setting setting;
  private final int count;
  private final boolean large;
  private final Map<Patch, Spares<PatchProgram.Workspace>> programs = new LinkedHashMap<>();
  private List<Expansion> expansions = List.of();
  private long evaluations;

  public Integrals(Setting setting, Cells cells, Placement placement, Expression... integrands) {
    this(setting, cells, Rule.at(placement), integrands);
  }

  public Integrals(Setting setting, Cells cells, Rule rule, Expression... integrands) {
    this.setting = setting;
    count = integrands.length;
    large = cells.kind() == Cells.Kind.ELEMENTS && cells.size() >= MANY_ELEMENTS;
    for (Patch patch : Patch.of(setting, cells, List.of(integrands), rule, false)) {
      PatchProgram program =
          new PatchProgram(patch, IntStream.range(0, count).mapToObj(patch::integrand).toList());
      programs.put(patch, new Spares<>(program::newWorkspace));
    }
  }

  public double[] at(State state) {
    State seen =
        programs.keySet().stream().findFirst().map(patch -> patch.rule.sees(state)).orElse(state);
    if (!expansions.isEmpty()) {
      return IntStream.range(0, count)
          .mapToDouble(i -> expansions.get(i).at(seen, () -> integrate(seen)[i]))
          .toArray();
    }
    double[] totals = integrate(seen);
    if (++evaluations == OFTEN
        && large
        && IntStream.range(0, count)
            .allMatch(i -> integrands(i).values().stream().allMatch(Expansion::suits))) {
      expansions =
          IntStream.range(0, count)
              .mapToObj(i -> new Expansion(setting, integrands(i), seen, totals[i]))
              .toList();
    }
    return totals;
  }

  /** The first integral in each of the mesh's elements: over the element, or over its faces. */
  public double[] perElement(State state) {
    double[] sums = new double[setting.mesh().elementCount()];
    programs.forEach(
        (patch, workspaces) ->
            patch.forEachBatchInAnyOrder(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  for (int lane = 0; lane < patch.filled(batch); lane++) {
                    for (int q = 0; q < patch.points.size(); q++) {
                      sums[patch.element(batch, lane)] +=
                          patch.points.weight(q) * values.output(0)[q * patch.lanes + lane];
                    }
                  }
                }));
    return sums;
  }

  private Map<Patch, Expression> integrands(int index) {
    Map<Patch, Expression> integrands = new LinkedHashMap<>();
    programs.keySet().forEach(patch -> integrands.put(patch, patch.integrand(index)));
    return integrands;
  }

  private double[] integrate(State state) {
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
