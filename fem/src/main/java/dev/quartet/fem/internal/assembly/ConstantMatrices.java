package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Symbols;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.numerics.internal.sparse.PackedMatrix;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.List;

/**
 * Stores linear forms with constant coefficients as K x + M dx/dt + f. A residual then costs two
 * matrix-vector products, and no loop over the elements.
 */
final class ConstantMatrices {
  /**
   * A weight for the time derivative so large that the Jacobian equals the mass matrix times it, to
   * roundoff.
   */
  private static final double DOMINANT_WEIGHT = 0x1p400;

  private final AssemblyContext assemblyContext;
  private final List<Field> evolving;
  private final PackedMatrix.Exact stiffness;
  private final PackedMatrix.Exact capacity;
  private final double[] fixedLoads;
  private final List<BlockForm> otherLoads = new ArrayList<>();
  private final double[] values;
  private final double[] rates;
  private final double[] product;

  ConstantMatrices(
      AssemblyContext assemblyContext, List<BlockForm> forms, Sparsity pattern, State state) {
    this.assemblyContext = assemblyContext;
    evolving = forms.stream().flatMap(BlockForm::evolving).distinct().toList();
    stiffness = jacobian(forms, pattern, state.with(Scalar.CHANGE_WEIGHT, 0));
    capacity = jacobian(forms, pattern, state.with(Scalar.CHANGE_WEIGHT, DOMINANT_WEIGHT));
    fixedLoads = new double[pattern.rowCount()];
    for (BlockForm form : forms) {
      form.clearPositions();
      Expression load = form.load();
      if (!Symbols.isFixed(load)) {
        otherLoads.add(new BlockForm(form.elementBlock, load));
      } else if (!load.is(0)) {
        new BlockForm(form.elementBlock, load).addResidual(state, element -> true, fixedLoads);
      }
    }
    values = new double[pattern.columnCount()];
    rates = new double[values.length];
    product = new double[pattern.rowCount()];
  }

  private PackedMatrix.Exact jacobian(List<BlockForm> forms, Sparsity pattern, State state) {
    double[] entries = new double[pattern.entryCount()];
    forms.forEach(form -> form.addJacobian(state, pattern, entries));
    return new SparseMatrix(pattern, entries).packed(assemblyContext.workers());
  }

  double[] residual(State state) {
    state.current().copyTo(0, values, 0, values.length);
    evolving.forEach(
        field ->
            new NodalRates(field, assemblyContext.layout(), state)
                .copyTo(rates, assemblyContext.workers()));
    double[] sums = new double[product.length];
    assemblyContext
        .workers()
        .forRanges(
            sums.length,
            PackedMatrix.GRAIN,
            (from, to) -> {
              stiffness.times(values, sums, from, to);
              capacity.times(rates, product, from, to);
              for (int row = from; row < to; row++) {
                sums[row] += product[row] * (1 / DOMINANT_WEIGHT) + fixedLoads[row];
              }
            });
    otherLoads.forEach(form -> form.addResidual(state, element -> true, sums));
    return sums;
  }

  void setJacobian(State state, double[] entries) {
    stiffness.plus(
        state.scalar(Scalar.CHANGE_WEIGHT) / DOMINANT_WEIGHT,
        capacity,
        entries,
        assemblyContext.workers());
  }
}
