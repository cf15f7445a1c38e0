package dev.quartet.numerics.internal.fieldsplit;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.multigrid.ElasticityMultigrid;
import dev.quartet.numerics.internal.multigrid.FieldNodes;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A block triangular preconditioner for solids and the fields that are coupled to them, such as
 * temperature. It applies one multigrid cycle to those fields, and then one to each displacement.
 */
public final class SolidPreconditioner implements UnaryOperator<double[]> {
  private final Workers workers;
  private final ScalarFields others;

  private final List<Solid> solids = new ArrayList<>();

  /** {@code loading} is the effect of the other fields on the displacement's equations. */
  private record Solid(Segment field, SparseMatrix loading, ElasticityMultigrid cycle) {}

  /** {@code diagonalRows} marks the rows that have only a diagonal entry. */
  public SolidPreconditioner(
      SparseMatrix matrix, UnknownLayout unknowns, BitSet diagonalRows, Workers workers) {
    this.workers = workers;
    int count = matrix.rowCount();
    BitSet displaced = new BitSet();
    unknowns.displacements().forEach(field -> displaced.set(field.offset(), field.end()));
    others =
        new ScalarFields(
            matrix, unknowns, unknown -> !displaced.get(unknown), diagonalRows, workers);
    for (Segment field : unknowns.displacements()) {
      Subset loaded =
          new Subset(
              count,
              unknown -> !others.isEmpty() && unknown >= field.offset() && unknown < field.end());
      solids.add(
          new Solid(
              field,
              loaded.block(matrix, others.unknowns, workers),
              new ElasticityMultigrid(
                  matrix,
                  field,
                  FieldNodes.of(unknowns, field).orElseThrow(),
                  diagonalRows,
                  workers)));
    }
  }

  @Override
  public double[] apply(double[] residual) {
    if (solids.get(0).field.size() == residual.length) {
      return solids.get(0).cycle.apply(residual);
    }
    double[] solution = new double[residual.length];
    double[] coupled = others.solve(residual, solution);
    for (Solid solid : solids) {
      double[] force = Arrays.copyOfRange(residual, solid.field.offset(), solid.field.end());
      if (coupled.length > 0) {
        Vectors.addTo(force, -1, solid.loading.times(coupled, workers));
      }
      System.arraycopy(solid.cycle.apply(force), 0, solution, solid.field.offset(), force.length);
    }
    return solution;
  }
}
