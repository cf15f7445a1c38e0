package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.multigrid.Multigrid;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A block triangular preconditioner for incompressible flow. It solves approximately for the other
 * fields, such as temperature, then the pressure by a {@link LeastSquaresCommutator}, and then the
 * velocity. All but the pressure take one multigrid cycle.
 */
public final class BlockPreconditioner implements UnaryOperator<double[]> {
  private final Workers workers;
  private final Subset velocity;
  private final Subset pressure;
  private final ScalarFields others;
  private final List<PressureMultiplier> multipliers;

  private final Multigrid velocityCycle;
  private final SparseMatrix forcing;
  private final SparseMatrix expansion;
  private final SparseMatrix gradient;

  private final LeastSquaresCommutator schur;

  /** {@code diagonalRows} marks the rows that have only a diagonal entry. */
  public BlockPreconditioner(
      SparseMatrix matrix, UnknownLayout unknowns, BitSet diagonalRows, Workers workers) {
    this.workers = workers;
    int count = matrix.rowCount();
    List<Segment> segments = unknowns.segments();
    pressure =
        Subset.of(
            count, segments.stream().filter(segment -> segment.kind() == Segment.Kind.REACTION));
    velocity =
        Subset.of(
            count,
            segments.stream()
                .filter(segment -> segment.components() > 1 && dependsOnPressure(matrix, segment)));
    others =
        new ScalarFields(
            matrix,
            unknowns,
            unknown ->
                !pressure.has(unknown)
                    && !velocity.has(unknown)
                    && !PressureMultiplier.isOne(unknown, unknowns),
            diagonalRows,
            workers);
    multipliers = PressureMultiplier.allOf(matrix, unknowns, pressure);
    int[] kinds = unknowns.componentOfEach();
    SparseMatrix momentum = velocity.diagonalBlocks(matrix, kinds, workers);
    velocityCycle =
        new Multigrid(momentum, velocity.pick(kinds), velocity.pick(diagonalRows), workers);
    forcing = velocity.block(matrix, others.unknowns, workers);
    expansion = pressure.block(matrix, others.unknowns, workers);
    gradient = velocity.block(matrix, pressure, workers);

    double[] weights =
        IntStream.range(0, velocity.size())
            .mapToDouble(row -> 1 / momentum.get(row, row))
            .toArray();
    schur =
        new LeastSquaresCommutator(
            pressure.block(matrix, velocity, workers),
            gradient,
            pressure.block(matrix, pressure, workers),
            weights,
            velocityCycle::times,
            workers);
  }

  @Override
  public double[] apply(double[] residual) {
    double[] solution = new double[residual.length];
    double[] transported = others.solve(residual, solution);
    double[] excess = Vectors.minus(expansion.times(transported, workers), pressure.pick(residual));
    multipliers.forEach(multiplier -> solution[multiplier.unknown] = multiplier.absorb(excess));
    double[] pressures = schur.apply(excess);
    multipliers.forEach(multiplier -> multiplier.settle(residual[multiplier.unknown], pressures));
    double[] force =
        Vectors.minus(
            Vectors.minus(velocity.pick(residual), forcing.times(transported, workers)),
            gradient.times(pressures, workers));

    pressure.put(pressures, solution);
    velocity.put(velocityCycle.apply(force), solution);
    return solution;
  }

  private boolean dependsOnPressure(SparseMatrix matrix, Segment segment) {
    Sparsity sparsity = matrix.sparsity();
    return IntStream.range(sparsity.start(segment.offset()), sparsity.start(segment.end()))
        .anyMatch(at -> pressure.has(sparsity.column(at)));
  }
}
