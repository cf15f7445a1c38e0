package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The longest stable explicit step, from Gershgorin's bound on the eigenvalues. */
final class StableStep {
  private final DiscreteEquations formulation;
  private final List<Assembler> capacities = new ArrayList<>();
  private final Assembler flows;

  StableStep(DiscreteEquations formulation, WeakForm form, Collection<Balance> balances) {
    this.formulation = formulation;
    for (Balance balance : balances) {
      balance
          .capacity()
          .ifPresent(
              term ->
                  capacities.add(
                      Assembler.of(
                          formulation.assemblyContext(),
                          formulation.unknownCount(),
                          formulation
                              .kinematics()
                              .inActiveElements(term.times(balance.unknown().test())))));
    }
    flows =
        new Assembler(
            formulation.assemblyContext(), form.explicitPart(), formulation.unknownCount());
  }

  double at(State state) {
    if (capacities.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    double[] masses = new double[formulation.unknownCount()];
    capacities.forEach(
        capacity -> Vectors.addTo(masses, 1, capacity.imbalance(state, element -> true)));
    SparseMatrix jacobian = flows.jacobian(state);
    Sparsity sparsity = jacobian.sparsity();
    double longest = Double.POSITIVE_INFINITY;
    for (Field field : formulation.unknowns()) {
      for (int first = formulation.offset(field), row = first; row < first + field.size(); row++) {
        double sum = 0;
        for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
          if (sparsity.column(at) >= first && sparsity.column(at) < first + field.size()) {
            sum += Math.abs(jacobian.value(at));
          }
        }
        // The diagonal gives a bound too, so that a pure decay does not overshoot.
        double rate = Math.max(sum / 2, jacobian.get(row, row));
        if (masses[row] > 0 && rate > 0 && !formulation.assembler().isDirichlet(row)) {
          longest = Math.min(longest, masses[row] / rate);
        }
      }
    }
    return longest;
  }
}
