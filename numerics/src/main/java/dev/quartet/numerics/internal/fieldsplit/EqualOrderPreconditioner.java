package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.multigrid.CoupledMultigrid;
import dev.quartet.numerics.internal.multigrid.FieldNodes;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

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
  private final ScalarFields others;
  private final List<PressureMultiplier> multipliers;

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
    others =
        new ScalarFields(
            matrix,
            unknowns,
            unknown -> !flow.has(unknown) && !PressureMultiplier.isOne(unknown, unknowns),
            diagonalRows,
            workers);
    multipliers = PressureMultiplier.allOf(matrix, unknowns, pressure);
    forcing = flow.block(matrix, others.unknowns, workers);
    cycle =
        new CoupledMultigrid(
            matrix, byNode, FieldNodes.of(unknowns, velocity).orElseThrow().coordinates(), workers);
  }

  @Override
  public double[] apply(double[] residual) {
    double[] solution = new double[residual.length];
    double[] loads = residual.clone();
    if (!others.isEmpty()) {
      double[] carried = others.solve(residual, solution);
      flow.put(Vectors.minus(flow.pick(residual), forcing.times(carried, workers)), loads);
    }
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
