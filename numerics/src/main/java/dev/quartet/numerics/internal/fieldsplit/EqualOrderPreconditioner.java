package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.multigrid.CoupledMultigrid;
import dev.quartet.numerics.internal.multigrid.FieldNodes;
import dev.quartet.numerics.internal.multigrid.Multigrid;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A block triangular preconditioner for a flow whose velocity and pressure are both linear: one
 * multigrid cycle for the fields that it carries, and then a {@link CoupledMultigrid} cycle.
 */
public final class EqualOrderPreconditioner implements UnaryOperator<double[]> {
  private final Workers workers;

  /** The flow's unknowns, node after node. */
  private final int[] byNode;

  private final Subset flow;
  private final Subset pressure;
  private final Subset others;
  private final List<PressureMultiplier> multipliers;
  private final Optional<Multigrid> othersCycle;
  private final SparseMatrix forcing;
  private final CoupledMultigrid cycle;

  /** The layout must have {@link UnknownLayout#equalOrderFlow}. */
  public EqualOrderPreconditioner(
      SparseMatrix matrix, UnknownLayout unknowns, BitSet diagonalRows, Workers workers) {
    this.workers = workers;
    int count = matrix.rowCount();
    List<Segment> fields = unknowns.equalOrderFlow();
    Segment velocity = fields.get(0);
    IntList listed = new IntList();
    for (int node = 0; node < velocity.size() / 3; node++) {
      for (Segment field : fields) {
        for (int i = 0; i < field.components(); i++) {
          listed.add(field.offset() + node * field.components() + i);
        }
      }
    }
    byNode = listed.toArray();
    flow = Subset.of(count, fields.stream());
    pressure =
        Subset.of(count, fields.stream().filter(field -> field.kind() == Segment.Kind.REACTION));
    IntPredicate isMultiplier = unknown -> unknowns.nodes().applyAsInt(unknown) < 0;
    others = new Subset(count, unknown -> !flow.has(unknown) && !isMultiplier.test(unknown));
    multipliers =
        IntStream.range(0, count)
            .filter(isMultiplier)
            .mapToObj(unknown -> new PressureMultiplier(matrix, unknown, pressure))
            .toList();
    othersCycle =
        Optional.of(others)
            .filter(some -> some.size() > 0)
            .map(
                some ->
                    new Multigrid(
                        some.block(matrix, some, workers),
                        some.pick(unknowns.componentOfEach()),
                        some.pick(diagonalRows),
                        workers));
    forcing = flow.block(matrix, others, workers);
    cycle =
        new CoupledMultigrid(
            matrix, byNode, FieldNodes.of(unknowns, velocity).orElseThrow().coordinates(), workers);
  }

  @Override
  public double[] apply(double[] residual) {
    double[] solution = new double[residual.length];
    double[] loads = residual.clone();
    othersCycle.ifPresent(
        scalars -> {
          double[] carried = scalars.apply(others.pick(residual));
          others.put(carried, solution);
          flow.put(Vectors.minus(flow.pick(residual), forcing.times(carried, workers)), loads);
        });
    if (!multipliers.isEmpty()) {
      double[] excess = Vectors.times(-1, pressure.pick(loads));
      multipliers.forEach(multiplier -> solution[multiplier.unknown] = multiplier.absorb(excess));
      pressure.put(Vectors.times(-1, excess), loads);
    }
    double[] gathered = new double[byNode.length];
    Arrays.setAll(gathered, i -> loads[byNode[i]]);
    double[] found = cycle.apply(gathered);
    for (int i = 0; i < byNode.length; i++) {
      solution[byNode[i]] = found[i];
    }
    if (!multipliers.isEmpty()) {
      double[] pressures = pressure.pick(solution);
      multipliers.forEach(multiplier -> multiplier.settle(residual[multiplier.unknown], pressures));
      pressure.put(pressures, solution);
    }
    return solution;
  }
}
