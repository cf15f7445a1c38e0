package dev.quartet.fem.internal.assembly;

import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Integrals of some expressions over the same cells, compiled once. */
public final class Integrals {
  /**
   * A {@link TaylorExpansion} is worth building for this many elements, after {@link #OFTEN}
   * evaluations.
   */
  private static final int MANY_ELEMENTS = 2000;

  private static final int OFTEN = 2;

  private final AssemblyContext assemblyContext;
  private final int count;
  private final boolean large;
  private final Map<ElementBlock, WorkspacePool<BlockProgram.Workspace>> programs =
      new LinkedHashMap<>();
  private List<TaylorExpansion> expansions = List.of();
  private long evaluations;

  public Integrals(
      AssemblyContext assemblyContext, Cells cells, PointSet pointSet, Expression... integrands) {
    this(assemblyContext, cells, IntegrationRule.at(pointSet), integrands);
  }

  public Integrals(
      AssemblyContext assemblyContext,
      Cells cells,
      IntegrationRule rule,
      Expression... integrands) {
    this.assemblyContext = assemblyContext;
    count = integrands.length;
    large = cells.kind() == Cells.Kind.ELEMENTS && cells.size() >= MANY_ELEMENTS;
    for (ElementBlock elementBlock :
        ElementBlock.of(assemblyContext, cells, List.of(integrands), rule, false)) {
      BlockProgram program =
          new BlockProgram(
              elementBlock, IntStream.range(0, count).mapToObj(elementBlock::integrand).toList());
      programs.put(elementBlock, new WorkspacePool<>(program::newWorkspace));
    }
  }

  public double[] at(State state) {
    State seen =
        programs.keySet().stream()
            .findFirst()
            .map(elementBlock -> elementBlock.rule.evaluationState(state))
            .orElse(state);
    if (!expansions.isEmpty()) {
      return IntStream.range(0, count)
          .mapToDouble(i -> expansions.get(i).at(seen, () -> integrate(seen)[i]))
          .toArray();
    }
    double[] totals = integrate(seen);
    if (++evaluations == OFTEN
        && large
        && IntStream.range(0, count)
            .allMatch(i -> integrands(i).values().stream().allMatch(TaylorExpansion::suits))) {
      expansions =
          IntStream.range(0, count)
              .mapToObj(i -> new TaylorExpansion(assemblyContext, integrands(i), seen, totals[i]))
              .toList();
    }
    return totals;
  }

  /** The first integral in each of the mesh's elements: over the element, or over its faces. */
  public double[] perElement(State state) {
    double[] sums = new double[assemblyContext.mesh().elementCount()];
    programs.forEach(
        (elementBlock, workspaces) ->
            elementBlock.forEachBatchInAnyOrder(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
                    for (int q = 0; q < elementBlock.points.size(); q++) {
                      sums[elementBlock.element(batch, lane)] +=
                          elementBlock.points.weight(q)
                              * values.output(0)[q * elementBlock.lanes + lane];
                    }
                  }
                }));
    return sums;
  }

  private Map<ElementBlock, Expression> integrands(int index) {
    Map<ElementBlock, Expression> integrands = new LinkedHashMap<>();
    programs
        .keySet()
        .forEach(elementBlock -> integrands.put(elementBlock, elementBlock.integrand(index)));
    return integrands;
  }

  private double[] integrate(State state) {
    double[] totals = new double[count];
    programs.forEach(
        (elementBlock, workspaces) -> {
          double[][] parts = new double[count][elementBlock.batchCount()];
          elementBlock.forEachBatchInAnyOrder(
              workspaces,
              (values, batch) -> {
                values.evaluate(state, batch);
                for (int i = 0; i < count; i++) {
                  parts[i][batch] = sum(elementBlock, values.output(i), elementBlock.filled(batch));
                }
              });
          Arrays.setAll(totals, i -> totals[i] + Arrays.stream(parts[i]).sum());
        });
    return totals;
  }

  private static double sum(ElementBlock elementBlock, double[] values, int filled) {
    double total = 0;
    for (int q = 0; q < elementBlock.points.size(); q++) {
      double sum = 0;
      for (int lane = 0; lane < filled; lane++) {
        sum += values[q * elementBlock.lanes + lane];
      }
      total += elementBlock.points.weight(q) * sum;
    }
    return total;
  }
}
