package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The values of an expression at chosen points of some cells, compiled once. */
public final class Samples {
  /** The least and the greatest value; both are NaN if any value is. */
  public record Range(double min, double max) {}

  /** The mean of the values, and the widest range that they have within one cell. */
  public record Profile(double mean, double steepest) {}

  private final AssemblyContext assemblyContext;
  private final Map<ElementBlock, WorkspacePool<BlockProgram.Workspace>> programs =
      new LinkedHashMap<>();

  public Samples(
      AssemblyContext assemblyContext, Cells cells, PointSet pointSet, Expression expression) {
    this.assemblyContext = assemblyContext;
    for (ElementBlock elementBlock :
        ElementBlock.of(
            assemblyContext, cells, List.of(expression), IntegrationRule.at(pointSet), true)) {
      programs.put(
          elementBlock,
          new WorkspacePool<>(
              new BlockProgram(elementBlock, elementBlock.loweredForms())::newWorkspace));
    }
  }

  public Range range(State state) {
    return range(state, element -> true);
  }

  /** Considers only the elements that pass the test. */
  public Range range(State state, IntPredicate counts) {
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    programs.forEach(
        (elementBlock, workspaces) ->
            elementBlock.forEachBatchInAnyOrder(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  double[] found = values.output(0);
                  double min = Double.POSITIVE_INFINITY;
                  double max = Double.NEGATIVE_INFINITY;
                  for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
                    for (int at =
                            counts.test(elementBlock.element(batch, lane)) ? lane : found.length;
                        at < found.length;
                        at += elementBlock.lanes) {
                      min = Math.min(min, found[at]);
                      max = Math.max(max, found[at]);
                    }
                  }
                  synchronized (range) {
                    range[0] = Math.min(range[0], min);
                    range[1] = Math.max(range[1], max);
                  }
                }));
    return new Range(range[0], range[1]);
  }

  /** Considers only the elements that pass the test. */
  public Profile profile(State state, IntPredicate counts) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ranges = new DoubleSummaryStatistics();
    programs.forEach(
        (elementBlock, workspaces) ->
            elementBlock.forEachBatchInAnyOrder(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  double[] found = values.output(0);
                  for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
                    if (counts.test(elementBlock.element(batch, lane))) {
                      DoubleSummaryStatistics cell =
                          IntStream.iterate(
                                  lane, at -> at < found.length, at -> at + elementBlock.lanes)
                              .mapToDouble(at -> found[at])
                              .summaryStatistics();
                      synchronized (all) {
                        all.combine(cell);
                        ranges.accept(cell.getMax() - cell.getMin());
                      }
                    }
                  }
                }));
    return new Profile(all.getAverage(), ranges.getMax());
  }

  /** The values at the points of elements, laid out as stored ones are; 0 elsewhere. */
  public double[] atPoints(State state) {
    return inElements(state, assemblyContext.storedPerElement());
  }

  /** The value at the first point of each of the mesh's elements; 0 in those outside the cells. */
  public double[] perElement(State state) {
    return inElements(state, 1);
  }

  private double[] inElements(State state, int stride) {
    double[] all = new double[assemblyContext.mesh().elementCount() * stride];
    programs.forEach(
        (elementBlock, workspaces) ->
            elementBlock.forEachBatchInAnyOrder(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  for (int q = 0; q < Math.min(stride, elementBlock.points.size()); q++) {
                    for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
                      all[elementBlock.element(batch, lane) * stride + q] =
                          values.output(0)[q * elementBlock.lanes + lane];
                    }
                  }
                }));
    return all;
  }

  /**
   * The value for each function of a space, if the points are {@link PointSet#NODES}. Where the
   * cells at a node disagree it is their mean; away from the cells it is 0.
   */
  public double[] atNodes(State state, Space space) {
    return atNodes(state, space, element -> true);
  }

  /** Like {@link #atNodes(State, Space)}, but uses only the elements that pass the test. */
  public double[] atNodes(State state, Space space, IntPredicate counted) {
    double[] means = new double[space.size()];
    int[] counts = new int[space.size()];
    programs.forEach(
        (elementBlock, workspaces) ->
            elementBlock.forEachBatch(
                workspaces,
                (values, batch) -> {
                  values.evaluate(state, batch);
                  for (int point = 0; point < elementBlock.points.size(); point++) {
                    int local = elementBlock.localNode(point);
                    for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
                      int index = space.indexAt(values.node(local, lane));
                      if (index >= 0 && counted.test(elementBlock.element(batch, lane))) {
                        means[index] +=
                            (values.output(0)[point * elementBlock.lanes + lane] - means[index])
                                / ++counts[index];
                      }
                    }
                  }
                }));
    return means;
  }
}
